package io.kindred.embedders.train;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.baseline.Gcn;
import io.kindred.embedders.baseline.Gin;
import io.kindred.embedders.graph.LabelInclusion;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.nd4j.Nd4jBackend;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.RandomGraphs;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TrainingLoopTest {
  private static final TrainingSettings SMALL = TrainingSettings.seeded(1).withOption("width", 8);

  private final Parameters parameters = Parameters.seeded(Device.SIMD, 1);
  private final Parameter weight = parameters.declare("w", Initializer.ZEROS, 1);

  /** Keeps the bytes of each state, and resumes from one. */
  private static final class Recorder implements TrainingMonitor {
    final List<byte[]> saved = new ArrayList<>();
    Optional<LoopState> start = Optional.empty();

    static Recorder from(byte[] bytes) {
      Recorder recorder = new Recorder();
      recorder.start = Optional.of(SavedRun.read(bytes, "a file").loops().get(0));
      return recorder;
    }

    @Override
    public Optional<LoopState> beginLoop() {
      return start;
    }

    @Override
    public void endRound(Supplier<LoopState> state, boolean last) {
      saved.add(new SavedRun("test", List.of(state.get())).toBytes());
    }
  }

  /** Pulls the weight from 0 towards 10, by about 0.1 a step. */
  private SupervisedLoop<Float> loop(int steps, Control control) {
    return new SupervisedLoop<>(
        parameters,
        (tape, batch) -> tape.of(weight).add(-batch.get(0)).square().sum(),
        new SupervisedLoop.Plan(steps, 1, Adam.Settings.of(0.1), 1, Progress.NONE, control));
  }

  private static List<Graph> graphs() {
    Random random = new Random(1);
    return Stream.generate(() -> RandomGraphs.of(random, 3 + random.nextInt(4), false))
        .limit(48)
        .toList();
  }

  /** Every state of an unbroken run must lead to the same result, through fewer rounds. */
  private static void assertResumes(Function<TrainingMonitor, byte[]> training, int rounds) {
    Recorder unbroken = new Recorder();
    byte[] expected = training.apply(unbroken);
    assertEquals(rounds, unbroken.saved.size());
    for (int round : List.of(0, rounds - 1)) {
      Recorder resumed = Recorder.from(unbroken.saved.get(round));
      assertArrayEquals(expected, training.apply(resumed));
      assertEquals(rounds - 1 - round, resumed.saved.size());
    }
  }

  @Test
  void trainingOnLabelsResumesToTheSameFile() {
    List<Example> examples =
        graphs().stream()
            .map(graph -> Example.ofGraph(graph, Metadata.of(Map.of("edges", graph.edgeCount()))))
            .toList();
    TrainingSettings settings =
        SMALL
            .withSteps(7)
            .withOption("dropout", 0.2)
            .withOption("norm", "batch")
            .withOption("average", 0.9);
    assertResumes(monitor -> new Gin().train(examples, settings.withMonitor(monitor)).toBytes(), 4);
  }

  @Test
  void trainingForRetrievalResumesToTheSameFile() {
    TrainingSettings settings = SMALL.withSteps(63).withOption("dimension", 4);
    assertResumes(
        monitor ->
            new Gcn()
                .train(graphs(), LabelInclusion.HINGE, settings.withMonitor(monitor))
                .toBytes(),
        2);
  }

  @Test
  void aStoredStateOfTheFirstLayoutResumes() throws IOException {
    byte[] bytes;
    try (InputStream in = getClass().getResourceAsStream("fixtures/step-3-v1.state")) {
      bytes = in.readAllBytes();
    }
    Recorder resumed = Recorder.from(bytes);
    loop(5, new Control(resumed, 0, 0, 0)).run(new Split<>(List.of(10f), List.of(10f)));
    assertEquals(2, resumed.saved.size());
    assertEquals(0.499538, weight.toFloats()[0], 1e-6);
    bytes[bytes.length / 2]++;
    assertThrows(InputException.class, () -> SavedRun.read(bytes, "a file"));
  }

  @Test
  void stopsOnceItsPatienceIsSpent() {
    SupervisedLoop.Outcome outcome =
        loop(40, new Control(TrainingMonitor.NONE, 3, 0, 0))
            .run(new Split<>(List.of(10f), List.of(1f)));
    assertEquals(List.of(13, 10), List.of(outcome.steps(), outcome.bestStep()));
  }

  @Test
  void aLaterStateWinsWithinTheTolerance() {
    Iterator<Double> errors = List.of(0.5, 0.59, 0.68).iterator();
    SupervisedLoop<Float> loop = loop(3, Control.PLAIN.withTolerance(0.1));
    assertEquals(2, loop.run(List.of(10f), errors::next).bestStep());
  }

  @Test
  void theAverageStandsInForTheWeights() {
    loop(4, new Control(TrainingMonitor.NONE, 0, 0, 0.99))
        .run(new Split<>(List.of(10f), List.of(10f)));
    assertEquals(0.25, weight.toFloats()[0], 0.001);
  }

  @Test
  void aClockEndsATimedRun() {
    TrainingMonitor clock =
        new TrainingMonitor() {
          @Override
          public OptionalDouble timeSpent() {
            return OptionalDouble.of(weight.toFloats()[0] / 0.65);
          }
        };
    assertEquals(7, loop(1000, new Control(clock, 0, 0, 0)).run(List.of(10f), () -> 1).steps());
  }

  @Test
  void stepsBetweenChecksCopyNothingToTheHost() {
    Parameters onDevice = Parameters.seeded(Device.ND4J, 1);
    Parameter own = onDevice.declare("w", Initializer.ZEROS, 1);
    Set<Long> downloads = new HashSet<>();
    Progress counter = (stage, done, total) -> downloads.add(Nd4jBackend.downloads());
    Control averaging = new Control(TrainingMonitor.NONE, 0, 0, 0.9);
    new SupervisedLoop<Float>(
            onDevice,
            (tape, batch) -> tape.of(own).add(-batch.get(0)).square().sum(),
            new SupervisedLoop.Plan(4, 1, Adam.Settings.of(0.1), 1, counter, averaging))
        .run(List.of(1f, 2f, 3f, 4f), () -> 1);
    assertEquals(1, downloads.size());
  }

  @Test
  void theResumableGeneratorGivesRandomsSequence() {
    assertArrayEquals(
        new Random(-7).doubles(20).toArray(), new ResumableRandom(-7).doubles(20).toArray());
  }

  @Test
  void theRateHalvesAfterEachRunOfChecksWithoutAGain() {
    List<Check> checks =
        Stream.of(3, 2, 2, 4, 5, 1, 1, 1, 1).map(error -> new Check(0, 0, error)).toList();
    Control control = new Control(TrainingMonitor.NONE, 0, 0, 0, 2);
    assertEquals(1, control.rateShare(checks.subList(0, 3)));
    assertEquals(0.5, control.rateShare(checks.subList(0, 7)));
    assertEquals(0.25, control.rateShare(checks));
    assertEquals(1, Control.PLAIN.rateShare(checks));
  }
}
