package io.kindred.embedders.train;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SupervisedLoopTest {
  private final Parameters parameters = Parameters.seeded(Device.SIMD, 1);
  private final Parameter weight = parameters.declare("w", Initializer.ZEROS, 1);
  private final SupervisedLoop<Float> loop =
      new SupervisedLoop<>(
          parameters,
          (tape, batch) -> tape.of(weight).add(-batch.get(0)).square().sum(),
          new SupervisedLoop.Plan(40, 1, Adam.Settings.of(0.1), 1, Progress.NONE));

  @Test
  void keepsTheStateThatValidatedBest() {
    SupervisedLoop.Outcome outcome = loop.run(new Split<>(List.of(10f), List.of(1f)));
    assertEquals(40, outcome.steps());
    assertEquals(10, outcome.bestStep());
    assertEquals(1, weight.toFloats()[0], 0.05);
  }

  @Test
  void divergenceStopsTrainingAndKeepsTheLastGoodState() {
    Iterator<Double> errors = List.of(2.0, 1.0, Double.NaN).iterator();
    assertEquals(new SupervisedLoop.Outcome(3, 2, 1, true), loop.run(List.of(10f), errors::next));
    assertEquals(0.2, weight.toFloats()[0], 0.01);
    assertEquals(
        "training diverged within its first 1 steps; try a lower learning rate",
        assertThrows(KindredException.class, () -> loop.run(List.of(10f), () -> Double.NaN))
            .getMessage());
  }

  @Test
  void aSplitKeepsEveryItemOnce() {
    Split<Integer> split = Split.of(List.of(1, 2, 3, 4, 5), 0.01, 1);
    assertEquals(1, split.validation().size());
    assertEquals(
        List.of(1, 2, 3, 4, 5),
        Stream.concat(split.training().stream(), split.validation().stream()).sorted().toList());
  }
}
