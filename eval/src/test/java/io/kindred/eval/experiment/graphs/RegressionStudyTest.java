package io.kindred.eval.experiment.graphs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.property.Example;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.Progress;
import io.kindred.storage.TestData;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegressionStudyTest {
  @TempDir Path scratch;

  private Experiment.Settings settings(Path data, boolean quick) {
    return new Experiment.Settings(data, scratch, 1, quick, Progress.NONE);
  }

  @Test
  void anArmThatLearnsBeatsTheMeanAndAnEnsembleOfOneEqualsIt() throws IOException {
    List<Example> examples =
        IntStream.range(0, 60)
            .mapToObj(i -> RegressionData.example(Smiles.parse("C".repeat(1 + i % 7)), i % 7))
            .toList();
    RegressionData chains = RegressionData.cut(examples, RegressionData.Sizes.tenths(60));
    Arm gcn = new Arm("gcn", new Gcn(), "width=8 layers=1 epochs=60 rate=0.02");
    ResultTable table =
        new RegressionStudy(settings(scratch, false), "chains", 2, seed -> chains)
            .add(gcn)
            .addEnsemble("twice", gcn, gcn)
            .table();
    assertTrue(table.number("gcn", "R2") > 0.9, table.toMarkdown());
    assertEquals(0, table.number("the training mean", "R2"), 0.1);
    assertEquals(table.number("gcn", "MAE"), table.number("twice", "MAE"), 1e-9);
  }

  @Test
  void theMoleculesComeWithTheirTargets() {
    Experiment.Settings real = settings(TestData.path("graphs").resolve(".."), false);
    RegressionData zinc = MoleculeData.zinc(real, new RegressionData.Sizes(3, 1, 1));
    assertArrayEquals(
        new double[] {3.0198, -0.447, -1.019}, RegressionData.targets(zinc.training()), 1e-4);
    Graph amine = zinc.training().get(2).graph();
    assertEquals(List.of("C", "NH2+"), List.of(amine.nodeLabel(0), amine.nodeLabel(1)));
    assertEquals(new RegressionData.Sizes(904, 112, 112), MoleculeData.esol(real, 1).sizes());
  }
}
