package io.kindred.eval.experiment.graphhash.protocol;

import static io.kindred.eval.experiment.graphhash.protocol.RelevanceRule.CONTAINS;
import static io.kindred.eval.experiment.graphhash.protocol.RelevanceRule.EDIT;
import static io.kindred.eval.experiment.graphhash.protocol.RelevanceRule.EQUAL_EDIT;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The table of the protocol's experiments. A quick run takes a row's first case, shrunk. */
public final class Cases {
  private static final int QUERIES = 500;

  /** What an experiment measures on its cases. */
  interface Study {
    List<ResultTable> run(List<Case> cases, Experiment.Settings settings) throws IOException;
  }

  private record Row(String name, String description, Study study, List<Case> cases)
      implements Experiment {
    @Override
    public List<ResultTable> run(Settings settings) throws IOException {
      return study.run(settings.quick() ? List.of(cases.get(0).quick()) : cases, settings);
    }
  }

  private Cases() {}

  /** In the order listed to users. */
  public static List<Experiment> experiments() {
    return List.of(
        new Row(
            "graphhash-contains",
            "GraphHash, Kindred and five baselines on containment in four data sets",
            Comparison::tables,
            allSets(source -> new Case(source, CONTAINS, 100_000, QUERIES, 1000))),
        new Row(
            "graphhash-edit",
            "the same on edit distance, with insertion 1 and deletion 2",
            Comparison::tables,
            allSets(source -> new Case(source, EDIT, 100_000, QUERIES, 1000))),
        new Row(
            "graphhash-equal-edit",
            "the same on edit distance at equal costs",
            Comparison::tables,
            allSets(source -> new Case(source, EQUAL_EDIT, 100_000, QUERIES, 300))),
        new Row(
            "graphhash-ablations",
            "GraphHash by its bits, tables, frequencies, seeds and dimension",
            Ablations::tables,
            List.of(new Case("PTC_FM", CONTAINS, 5_000, QUERIES, 300))),
        new Row(
            "graphhash-limits",
            "Kindred's encoder trained longer and wider, and the paper's with faultless hashing",
            EncoderLimits::tables,
            List.of(new Case("COX2", CONTAINS, 10_000, QUERIES, 1000))),
        new Row(
            "exchangeability",
            "whether an embedding's coordinates are exchangeable over many small trainings",
            Exchangeability::tables,
            List.of(new Case("COX2", CONTAINS, 256, 50, 20), new Case("COX2", EDIT, 256, 50, 20))));
  }

  private static List<Case> allSets(Function<String, Case> ofSource) {
    return Stream.of("PTC_FR", "PTC_FM", "PTC_MR", "COX2").map(ofSource).toList();
  }
}
