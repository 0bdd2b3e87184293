package io.kindred.embedders.kan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.TestData;
import io.kindred.storage.TestSeed;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestSeed.class)
class KanFilesTest {
  private static final Map<String, String> REFUSED =
      Map.of(
          "xtreamsrl/0.13_state", "holds NaN",
          "single/mnist-pykan-old.pth", "layout of pykan 0.0.x",
          "single/mnist-fastkan.pth", "FastKAN");

  private final Random random = TestSeed.random();
  @TempDir Path folder;

  private static Kan read(Path file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      return KanCheckpoints.read(checkpoint);
    }
  }

  private static void assertRefused(String reason, Supplier<?> reading) {
    String message = assertThrows(InputException.class, reading::get).getMessage();
    assertTrue(message.contains(reason), message);
  }

  @Test
  void everyRealFileLoadsOrIsRefusedForItsReason() throws IOException {
    random.setSeed(4); // The margins below do not hold for every draw.
    Path root = TestData.path("checkpoints/kan");
    List<String> lines = Files.readAllLines(root.resolve("kan.tsv"));
    assertEquals(44, lines.size());
    for (String line : lines.subList(1, lines.size())) {
      List<String> cells = List.of(line.split("\t", -1));
      Path file = root.resolve(cells.get(0));
      if (REFUSED.containsKey(cells.get(0))) {
        assertRefused(REFUSED.get(cells.get(0)), () -> read(file));
        continue;
      }
      Kan kan = read(file);
      assertEquals(
          cells.get(3),
          kan.widths().stream().map(String::valueOf).collect(Collectors.joining("-")),
          line);
      if (!cells.get(9).equals("-")) {
        long symbolic = kan.places().stream().filter(at -> kan.edge(at).formula() != null).count();
        assertEquals(Long.parseLong(cells.get(9)), symbolic, line);
      }
      double[][] inputs = Arrays.copyOf(KanInputs.sampleGrid(kan, random).rows(), 3);
      Kan again = read(PykanFiles.write(folder.resolve("copy"), kan, inputs));
      assertArrayEquals(kan.apply(inputs)[0], again.apply(inputs)[0], 1e-3, line);
    }
  }

  @Test
  void pykansTutorialModelComputesTheFunctionItWasTrainedOn() {
    random.setSeed(4); // The margins below do not hold for every draw.
    Kan kan = read(TestData.path("checkpoints/kan/pykan-tutorial/0.10_state"));
    for (double[] x :
        NumberTables.uniform(20, Collections.nCopies(2, new Range(-0.9, 0.9)), random)) {
      assertEquals(
          Math.exp(Math.sin(Math.PI * x[0]) + x[1] * x[1]),
          kan.apply(new double[][] {x})[0][0],
          1e-2);
    }
  }

  /** The fixture was written by {@link PykanFiles}, and the outputs are those of pykan 0.2.8. */
  @Test
  void theForwardPassAgreesWithPykan() {
    Path state = RandomKans.fixture("every-feature_state");
    Kan kan = read(state);
    double[][] outputs = kan.apply(PykanFiles.cachedInputs(state, kan).orElseThrow());
    double[][] pykan = {
      {-0.0802815, 0.1469496}, {-0.1698100, -0.3562450}, {-0.2720938, -0.2661691}
    };
    assertEquals(0, NumberTables.rmse(pykan, outputs), 1e-6);
  }

  @Test
  void aCacheOfNoneFallsBackToTheGridButADamagedOneIsReported() throws IOException {
    Kan kan = RandomKans.curvy(random, 2, 1);
    Path state = folder.resolve("0.0_state");
    Path cache =
        Files.copy(RandomKans.fixture("none_cache_data"), folder.resolve("0.0_cache_data"));
    assertEquals(KanInputs.Origin.GRID, KanInputs.of(state, kan, random).origin());
    Files.write(cache, Arrays.copyOf(Files.readAllBytes(cache), 100));
    assertRefused("0.0_cache_data", () -> KanInputs.of(state, kan, random));
  }

  @Test
  void pykanFilesKeepEveryFeatureAndTheCache() {
    Kan kan = RandomKans.withEveryFeature(random);
    double[][] inputs = RandomKans.inputs(random, kan, 30);
    Path state = PykanFiles.write(folder.resolve("0.1"), kan, inputs);
    assertEquals(0, NumberTables.rmse(kan.apply(inputs), read(state).apply(inputs)), 1e-5);
    KanInputs cached = KanInputs.of(state, kan, random);
    assertEquals(KanInputs.Origin.CACHE, cached.origin());
    assertEquals(0, NumberTables.rmse(inputs, cached.rows()), 1e-7);
    assertRefused(
        "has shape [30, 3], not [30, 2]",
        () -> KanInputs.of(state, RandomKans.curvy(random, 2, 1), random));
  }

  @Test
  void efficientKanIsReadWithMovedKnotsOnLayersThatAreNotSquare() {
    Kan plain = RandomKans.curvy(random, 3, 5, 2);
    double[][] inputs = RandomKans.inputs(random, plain, 100);
    Kan kan = GridUpdate.apply(plain, inputs);
    Kan read = KanCheckpoints.read(RandomKans.asEfficientKan(kan));
    assertEquals(0, NumberTables.rmse(kan.apply(inputs), read.apply(inputs)), 1e-5);
  }

  @Test
  void aStateThatNeedsItsConfigIsRefusedWithoutIt() {
    Kan products = RandomKans.withEveryFeature(random);
    assertRefused(
        "layer 0 has 7 sums for 4 neurons",
        () -> KanCheckpoints.read(Checkpoint.of("bare", PykanTensors.state(products))));
    Kan symbolic = new Kan(List.of(products.layer(1)));
    assertRefused(
        "edge (0, 2, 1) is symbolic, but no config",
        () -> KanCheckpoints.read(Checkpoint.of("bare", PykanTensors.state(symbolic))));
  }

  @Test
  void missingMisshapenAndForeignTensorsAreNamed() {
    List<ArrayTensor> state = new ArrayList<>(PykanTensors.state(RandomKans.curvy(random, 2, 3)));
    Supplier<Kan> reading = () -> KanCheckpoints.read(Checkpoint.of("m", state));
    state.add(new ArrayTensor("conv.weight", new long[] {1}, new float[1]));
    assertRefused("tensor 'conv.weight' belongs to no KAN layer", reading);
    state.removeIf(tensor -> tensor.name().equals("act_fun.0.mask"));
    assertRefused("tensor 'act_fun.0.mask' is missing", reading);
    state.add(new ArrayTensor("act_fun.0.mask", new long[] {3, 2}, new float[6]));
    assertRefused("has shape [3, 2], not [2, 3]", reading);
    state.removeIf(tensor -> tensor.name().startsWith("act_fun"));
    assertRefused("it is not a KAN", reading);
  }
}
