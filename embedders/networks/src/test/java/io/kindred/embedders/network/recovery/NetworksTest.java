package io.kindred.embedders.network.recovery;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.SampleNetworks;
import io.kindred.storage.InputException;
import io.kindred.storage.TestData;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworksTest {
  @TempDir Path folder;

  private final Random random = new Random(1);
  private final NeuralNetwork mlp = NetworkBuilder.mlp(random, Activation.RELU, 3, 4, 2);

  private static NeuralNetwork recover(Path file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      return Networks.recover(checkpoint);
    }
  }

  private static NeuralNetwork real(String file) {
    return recover(TestData.path("checkpoints/" + file));
  }

  /** The MLP's weights without a description. */
  private Path bare() {
    Path file = folder.resolve("model.safetensors");
    SafetensorsWriter.write(file, NetworkCheckpoints.tensors(mlp), Map.of());
    return file;
  }

  @Test
  void aSavedNetworkComesBackWithoutAssumptions() {
    for (NeuralNetwork network :
        List.of(
            SampleNetworks.cnn(random, Activation.sine(2.5)),
            SampleNetworks.residualMlp(random, Activation.SILU),
            SampleNetworks.transformer(random))) {
      Path file = folder.resolve("saved.safetensors");
      NetworkCheckpoints.write(network, file);
      assertEquals(network.withSource(file.toString()), recover(file));
    }
  }

  @Test
  void theFixtureOfVersion1StillComputesTheSame() throws Exception {
    NeuralNetwork network =
        recover(
            Path.of(requireNonNull(getClass().getResource("fixtures/cnn-v1.safetensors")).toURI()));
    double[] input = IntStream.range(0, network.input().size()).mapToDouble(Math::sin).toArray();
    assertArrayEquals(new double[] {0.7006141, -0.3273565, 0.4919284}, network.apply(input), 1e-6);
  }

  @Test
  void aPlainChainSaysWhatWasAssumed() {
    NeuralNetwork network = recover(bare());
    assertEquals(mlp.layers(), network.layers());
    assertEquals(
        List.of(
            "each layer feeds only the next, in the order stored",
            "relu between layers",
            "no activation after the last layer"),
        network.assumptions());
  }

  @Test
  void theModelsDescriptionWinsOverTheFoldersAndThatOverOptions() throws IOException {
    Files.writeString(
        folder.resolve("network.json"), "{\"activation\": \"tanh\", \"output\": \"sigmoid\"}");
    Files.writeString(
        folder.resolve("model.safetensors.network.json"), "{\"activation\": \"elu\"}");
    try (Checkpoint checkpoint = CheckpointFiles.open(bare())) {
      NeuralNetwork network =
          Networks.recover(checkpoint, NetworkDescription.of(Map.of("network.output", "softmax")));
      assertEquals("dense elu(1) dense sigmoid", NetworkCheckpoints.steps(network));
      assertEquals(1, network.assumptions().size());
    }
    assertEquals(2, CheckpointFiles.companions(bare()).size());
  }

  @Test
  void alphabeticalNamesAreReadInNumericOrder() {
    NeuralNetwork deep =
        NetworkBuilder.mlp(
            random, Activation.RELU, IntStream.generate(() -> 3).limit(13).toArray());
    List<ArrayTensor> sorted =
        NetworkCheckpoints.tensors(deep).stream()
            .sorted(Comparator.comparing(ArrayTensor::name))
            .toList();
    assertEquals(deep.layers(), Networks.recover(Checkpoint.of("sorted", sorted)).layers());
  }

  @Test
  void stepsMayNameTheirLayers() {
    List<ArrayTensor> backwards = new ArrayList<>(NetworkCheckpoints.tensors(mlp));
    Collections.reverse(backwards);
    NetworkDescription description =
        NetworkDescription.of(
            Map.of("network.input", "3", "network.layers", "dense(layers.0) relu dense"));
    assertEquals(
        mlp.layers(),
        Networks.recover(Checkpoint.of("backwards", backwards), description).layers());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'activation': 'rleu'} | 'rleu' is none of identity, relu",
        "{'activation': 'relu(2)'} | relu cannot have the factor 2.0",
        "{'activation': 'sine(fast)'} | sine needs a number, not 'fast'",
        "{'activations': 'relu'} | network.json: a network's description has no setting 'activations'",
        "{'activation': | network.json: truncated",
        "{'activation': {'name': 'tanh'}} | the setting 'activation' must be text",
        "{'version': 2} | has version 2; this release reads 1",
        "{'input': '0'} | one to three positive sizes",
        "{'input': '5'} | it takes 3 features, not 5",
        "{'layers': 'dense lstm dense'} | step 2 (lstm): it is not supported",
        "{'layers': 'dense'} | no step for the layer 'layers.1'",
        "{'layers': 'dense dense dense'} | step 3 (dense): no tensors are left for it",
        "{'layers': 'dense add dense'} | no save() comes before it",
        "{'layers': 'dense load(a) dense'} | no save(a) comes before it",
        "{'layers': 'dense save relu load dense'} | layer 3 (branch): what came before it is never added back",
        "{'layers': 'save dense add dense'} | step 3 (add): it adds 3 to 4",
        "{'layers': 'dense(stride=2) dense'} | dense has no argument 'stride'",
        "{'layers': 'conv dense'} | 'layers.0' has no weight of 4 axes",
        "{'layers': 'dense (( dense'} | stopped at character 7, '(( dense'"
      })
  void aFaultyDescriptionIsRefusedAndLeavesTheWeightsReadable(String json, String cause)
      throws IOException {
    Files.writeString(folder.resolve("network.json"), json.replace('\'', '"'));
    try (Checkpoint checkpoint = CheckpointFiles.open(bare())) {
      String reason =
          assertThrows(InputException.class, () -> Networks.recover(checkpoint)).reason();
      assertTrue(reason.contains(cause), reason);
    }
  }

  @Test
  void tooManyWeightsAndWeightsThatAreNotFiniteAreRefused() {
    Checkpoint large =
        Checkpoint.of(
            "large",
            List.of(new ArrayTensor("weight", new long[] {2501, 2000}, new float[5_002_000])));
    assertEquals(
        "large: it has 5,002,000 weights, and a network is run only up to 5,000,000",
        assertThrows(InputException.class, () -> Networks.recover(large)).getMessage());
    Checkpoint broken =
        Checkpoint.of(
            "broken",
            List.of(new ArrayTensor("weight", new long[] {1, 1}, new float[] {Float.NaN})));
    assertEquals(
        "broken: it cannot be run: some of its weights are not finite",
        assertThrows(InputException.class, () -> Networks.recover(broken)).getMessage());
  }

  @Test
  void acasXuAdvisesNothingWhenTheIntruderIsFarAway() {
    NeuralNetwork network = real("zoos/acasxu/ACASXU_run2a_1_1_batch_2000.onnx");
    assertTrue(network.isMlp() && network.assumptions().isEmpty());
    assertEquals(0, cheapest(network.apply(0.65, 0, 0, 0, 0)));
    assertNotEquals(0, cheapest(network.apply(-0.3, 0, 0.5, 0, 0)));
  }

  @Test
  void aKerasNetworkOfDepthwiseConvolutionsRuns() {
    NeuralNetwork network = real("formats/keras/wakeword.h5");
    assertEquals(
        List.of("a grouped convolution is a full one whose other weights are 0"),
        network.assumptions());
    assertEquals(1, Arrays.stream(network.apply(new double[network.input().size()])).sum(), 1e-9);
  }

  private static int cheapest(double[] costs) {
    return IntStream.range(0, costs.length)
        .boxed()
        .min(Comparator.comparingDouble(i -> costs[i]))
        .orElseThrow();
  }

  @Test
  void aThingi10kNetworkHasTheUnitSlopeOfADistance() {
    NeuralNetwork network = real("zoos/thingi10k-sdf/45044_sf.h5");
    double[] slopes = new double[101];
    Arrays.setAll(
        slopes,
        i -> {
          double[] point = random.doubles(3, -0.5, 0.5).toArray();
          double squares = 0;
          for (int axis = 0; axis < 3; axis++) {
            double[] moved = point.clone();
            moved[axis] += 1e-6;
            squares += Math.pow((network.apply(moved)[0] - network.apply(point)[0]) / 1e-6, 2);
          }
          return Math.sqrt(squares);
        });
    Arrays.sort(slopes);
    assertEquals(1, slopes[50], 0.2);
  }

  @ParameterizedTest
  @CsvSource({
    "lenet-enzoait/model.onnx, lenet-enzoait/cifar_net.pth",
    "iris-keras/iris.keras, iris-keras/iris.h5"
  })
  void twoFormatsOfOneModelGiveOneNetwork(String first, String second) {
    assertEquals(real("families/" + first).layers(), real("families/" + second).layers());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "onnx/mlp-int8-dynamic.onnx | (DynamicQuantizeLinear): this kind of layer is not supported",
        "onnx/cnn-yunet.onnx | it has 1 inputs and 12 outputs",
        "pytorch/zip-lstm-shared-storage-cuda.pth | 'lstm.bias_hh_l0' belongs to no supported layer",
        "pytorch/legacy-module-prefix-resnet20.th | 'module.layer1.0.conv1' is no part of a plain chain",
        "pytorch/zip-ppo-cartpole.pth | the layer 'critic.0' does not fit a plain chain"
      })
  void anUnsupportedLayerIsRefusedByName(String file, String cause) {
    Path path = TestData.path("checkpoints/formats/" + file);
    String reason = assertThrows(InputException.class, () -> recover(path)).reason();
    assertTrue(reason.contains(cause), reason);
  }
}
