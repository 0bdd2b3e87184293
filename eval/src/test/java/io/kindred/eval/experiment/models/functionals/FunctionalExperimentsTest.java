package io.kindred.eval.experiment.models.functionals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FunctionalExperimentsTest {
  @TempDir Path scratch;

  private List<ResultTable> run(Experiment experiment) throws IOException {
    List<ResultTable> tables =
        experiment.run(new Experiment.Settings(scratch, scratch, 1, true, Progress.NONE));
    for (ResultTable table : tables) {
      assertTrue(
          table.rows().stream()
              .flatMap(row -> row.stream().skip(1))
              .allMatch(cell -> Double.isFinite(((Number) cell).doubleValue())),
          table.toMarkdown());
    }
    return tables;
  }

  @Test
  void afterOneStepInr2ArrayDrawsAboutAsWellAsTheMeanImage() throws IOException {
    List<ResultTable> tables = run(new Inr2ArrayExperiment());
    double ratio =
        tables.get(0).number("Inr2Array", "redrawing MSE")
            / tables.get(2).number("mean image", "redrawing MSE");
    assertTrue(ratio > 0.5 && ratio < 4, "ratio " + ratio);
  }

  @Test
  void nftIsComparedOnInrsAndOnCnnsAndMiswiringMovesNoBlindRival() throws IOException {
    List<ResultTable> tables = run(new NftExperiment());
    assertEquals(List.of(10, 5), tables.stream().map(table -> table.rows().size()).toList());
    for (String blind : List.of("StatNN", "set network")) {
      assertEquals(
          tables.get(0).number(blind, "accuracy"),
          tables.get(0).number(blind, "the same, miswired"));
    }
  }

  @Test
  void everyEditorChangesTheImage() throws IOException {
    List<Object> errors = run(new NftEditingExperiment()).get(0).column("dilate");
    assertEquals(errors.size(), Set.copyOf(errors).size());
  }

  @Test
  void noDisguiseMovesMonomialNfnsRanking() throws IOException {
    List<ResultTable> tables = run(new MonomialExperiment());
    assertEquals(
        tables.get(0).number("Monomial-NFN", "original"),
        tables.get(0).number("Monomial-NFN", "up to 10000"));
    assertEquals(
        tables.get(2).number("Monomial-NFN", "original"),
        tables.get(2).number("Monomial-NFN", "flipped"));
  }
}
