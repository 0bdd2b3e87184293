package io.kindred.embedders.shapkan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanTrainer;
import io.kindred.embedders.kan.RandomKans;
import io.kindred.embedders.kan.SymbolicFunction;
import io.kindred.embedders.tensor.Device;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PrunerTest {
  private static final PruneMethod TWO_FEWER =
      PruneMethod.neurons(
          NeuronScorer.shapley(Game.VALIDATION, Sampling.defaults(1)),
          Criterion.of(Criterion.Kind.NUMBER, 2));

  private final Random random = new Random(6);
  private final Kan kan = RandomKans.curvy(random, 2, 5, 1);
  private final double[][] inputs = RandomKans.inputs(random, kan, 200);

  private PruneReport retrainAt(double rate) {
    Optional<KanTrainer> trainer = Optional.of(KanTrainer.annealing(100, rate, Device.SIMD));
    return new Pruner(TWO_FEWER, 100, trainer, Optional.empty(), 1)
        .run(kan, inputs, Progress.NONE)
        .report();
  }

  @Test
  void retrainingWinsBackErrorOnHeldOutRows() {
    PruneReport report = retrainAt(0.03);
    assertTrue(report.heldOut());
    assertEquals(40, report.rows());
    List<PruneReport.Stage> stages = report.stages();
    assertEquals(List.of(2, 3, 1), stages.get(2).widths());
    assertTrue(stages.get(2).errorAdded() < stages.get(1).errorAdded() / 2, stages.toString());
  }

  @Test
  void retrainingThatDivergesIsUndoneWithAWarning() {
    PruneReport report = retrainAt(1000);
    assertEquals(2, report.stages().size());
    assertTrue(report.warnings().get(0).contains("was undone"));
  }

  @Test
  void rowsOutsideAFormulasDomainAreCounted() {
    Kan rooted =
        kan.withEdges(
            (at, edge) ->
                at.equals(new Kan.Place(0, 0, 0))
                    ? RandomKans.exactly(SymbolicFunction.ROOT, 1)
                    : edge);
    Pruner pruner = new Pruner(TWO_FEWER, 100, Optional.empty(), Optional.empty(), 1);
    long negative = Arrays.stream(inputs).filter(row -> row[0] < 0).count();
    assertEquals(
        List.of(negative + " rows were left out: the KAN's output is not finite there"),
        pruner.run(rooted, inputs, Progress.NONE).report().warnings());
    assertThrows(
        KindredException.class, () -> pruner.run(rooted, new double[][] {{-1, 0}}, Progress.NONE));
  }

  @Test
  void effectiveWidthCountsEquallyImportantNeurons() {
    assertEquals(3, Shares.effectiveWidth(new double[] {2, 0, 2, 2}), 1e-12);
  }
}
