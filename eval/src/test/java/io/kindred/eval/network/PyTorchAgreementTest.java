package io.kindred.eval.network;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Symmetries;
import io.kindred.embedders.network.TapeForward;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.eval.bench.PythonPeer;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds recovered networks to what PyTorch computes from the same weights. */
class PyTorchAgreementTest {
  @TempDir static Path folder;

  @BeforeAll
  static void runPyTorch() throws IOException {
    PythonPeer python;
    try {
      python = PythonPeer.importing("torch");
    } catch (KindredException absent) {
      python = Assumptions.abort("no Python has PyTorch");
    }
    python.run(
        requireNonNull(PyTorchAgreementTest.class.getResource("forward.py")),
        folder,
        List.of(folder.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"mlp", "lenet", "siren", "skipping", "resnet", "gelu", "row", "projected"})
  void fromAnOnnxGraph(String name) {
    NeuralNetwork network = recover(name + ".onnx");
    assertEquals(List.of(), network.assumptions());
    assertAgrees(name, network);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mlp", "lenet"})
  void fromNamesAndShapes(String name) {
    NeuralNetwork network = recover(name + ".npz");
    assertTrue(network.assumptions().contains("relu between layers"));
    assertAgrees(name, network);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "siren | 'activation': 'sine(30)', 'output': 'tanh'",
        "skipping | 'layers': 'dense save elu(0.5) dense silu dense add save layernorm dense leaky_relu(0.2) add softplus dense log_softmax'",
        "resnet | 'input': [2, 9, 8], 'layers': ['conv(stride=2x1,padding=1x0) batchnorm relu', 'save conv(padding=1) batchnorm relu conv(padding=same) batchnorm add sigmoid', 'maxpool(3,stride=1,padding=1) avgpool(2) conv tanh avgpool(all) flatten dense']",
        "gelu | 'layers': 'dense save exact_gelu dense add gelu dense exact_gelu'",
        "grouped | 'input': '4x5x5', 'layers': 'conv(groups=2,dilation=2x1,padding=1) tanh conv(groups=6) flatten dense'",
        "row | 'input': '2x1x12', 'layers': 'save conv(padding=2,dilation=2) add conv(stride=2,padding=1) batchnorm relu maxpool(1x2) flatten dense'",
        "projected | 'input': '2x7x7', 'layers': ['save(in) conv(stride=2,padding=1) batchnorm relu conv(padding=1) save load(in) conv(stride=2) batchnorm add relu', 'save(in) conv(stride=2,padding=1) batchnorm relu conv(padding=1) save load(in) conv(stride=2) batchnorm add relu', 'avgpool(all) flatten dense']",
        "transformer | 'input': '4x6', 'layers': 'save layernorm attention(heads=2) dense add save dense gelu dense add'"
      })
  void fromADescription(String name, String settings) throws IOException {
    Files.writeString(
        folder.resolve(name + ".npz.network.json"), "{" + settings.replace('\'', '"') + "}");
    assertAgrees(name, recover(name + ".npz"));
  }

  @Test
  void anOnnxSineKeepsItsFrequency() {
    assertEquals("dense sine(30) dense tanh", NetworkCheckpoints.steps(recover("siren.onnx")));
  }

  @Test
  void aSpelledOutGeluBecomesAnActivation() {
    assertEquals(
        "dense save(1) affine exact_gelu dense add(1) gelu dense exact_gelu",
        NetworkCheckpoints.steps(recover("gelu.onnx")));
  }

  @Test
  void aGroupedConvolutionIsFilledWithZerosAndSaysSo() {
    NeuralNetwork network = recover("grouped.onnx");
    assertEquals(
        List.of("a grouped convolution is a full one whose other weights are 0"),
        network.assumptions());
    assertAgrees("grouped", network);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gelu", "grouped", "row", "projected"})
  void permutedAndSavedItComputesTheSame(String name) {
    NeuralNetwork permuted = Symmetries.permute(recover(name + ".onnx"), new Random(1));
    assertAgrees(name, Networks.recover(NetworkCheckpoints.of(permuted)));
  }

  @Test
  void aTransposedConvolutionIsRefusedByName() {
    assertEquals(
        "it cannot be run: the layer '/0/ConvTranspose' (ConvTranspose): this kind of layer is not supported",
        assertThrows(InputException.class, () -> recover("transposed.onnx")).reason());
  }

  @Test
  void fromAKerasArchive() throws IOException {
    assertKerasAgrees(
        "keras",
        Map.of(
            "first",
            "conv2d",
            "norm",
            "batch_normalization",
            "second",
            "conv2d_1",
            "last",
            "dense"));
  }

  @Test
  void fromAKerasArchiveWithInterleavedBranchesInOneDimension() throws IOException {
    assertKerasAgrees(
        "keras-row",
        Map.of(
            "first",
            "conv1d",
            "norm",
            "batch_normalization",
            "second",
            "conv1d_1",
            "last",
            "dense"));
  }

  @Test
  void fromAKerasArchiveWithADepthwiseConvolution() throws IOException {
    assertKerasAgrees("keras-depthwise", Map.of("0", "depthwise_conv2d"));
  }

  /** Writes PyTorch's weights as Keras would, given the group that Keras has for each layer. */
  private void assertKerasAgrees(String name, Map<String, String> groups) throws IOException {
    Path weights = folder.resolve(name + ".weights.h5");
    try (Checkpoint torch = CheckpointFiles.open(folder.resolve(name + ".npz"));
        WritableHdfFile file = HdfFile.write(weights)) {
      WritableGroup layers = file.putGroup("layers");
      groups.forEach(
          (ours, theirs) -> {
            WritableGroup vars = layers.putGroup(theirs).putGroup("vars");
            List<StoredTensor> own =
                torch.tensors().stream()
                    .filter(each -> each.name().startsWith(ours) && each.shape().length > 0)
                    .toList();
            for (int i = 0; i < own.size(); i++) {
              vars.putDataset(
                  Integer.toString(i), inputsFirst(own.get(i), theirs.startsWith("depthwise")));
            }
          });
    }
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(folder.resolve(name + ".keras")));
        InputStream config =
            requireNonNull(getClass().getResourceAsStream(name + "-config.json"))) {
      zip.putNextEntry(new ZipEntry("config.json"));
      config.transferTo(zip);
      zip.putNextEntry(new ZipEntry("model.weights.h5"));
      Files.copy(weights, zip);
    }
    assertAgrees(name, recover(name + ".keras"));
  }

  /** The tensor in Keras's layout, as nested arrays. */
  private static Object inputsFirst(StoredTensor tensor, boolean depthwise) {
    Weights torch =
        Weights.of(
            tensor.toFloats(), Arrays.stream(tensor.shape()).mapToInt(Math::toIntExact).toArray());
    Weights keras =
        switch (torch.rank()) {
          case 4 -> torch.permute(2, 3, 1, 0);
          case 3 -> torch.permute(2, 1, 0);
          case 2 -> torch.permute(1, 0);
          default -> torch;
        };
    if (depthwise && keras.rank() == 4) {
      // Each input channel has two outputs in a row.
      keras = keras.reshape(keras.size(0), keras.size(1), keras.size(3) / 2, 2);
    }
    Object nested = Array.newInstance(float.class, keras.shape());
    fill(nested, FloatBuffer.wrap(keras.toFloats()));
    return nested;
  }

  private static void fill(Object nested, FloatBuffer values) {
    if (nested instanceof float[] row) {
      values.get(row);
    } else {
      Arrays.stream((Object[]) nested).forEach(inner -> fill(inner, values));
    }
  }

  private static NeuralNetwork recover(String file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(folder.resolve(file))) {
      return Networks.recover(checkpoint);
    }
  }

  private static void assertAgrees(String name, NeuralNetwork network) {
    try (Checkpoint cases = CheckpointFiles.open(folder.resolve(name + ".cases.npz"));
        Tape tape = Tape.inference(Device.SIMD)) {
      float[] inputs = cases.tensor("inputs").orElseThrow().toFloats();
      float[] expected = cases.tensor("outputs").orElseThrow().toFloats();
      int size = network.input().size();
      int examples = inputs.length / size;
      assertArrayEquals(
          expected,
          TapeForward.run(network, tape.constant(inputs, network.input().batched(examples)))
              .output()
              .toFloats(),
          1e-5f);
      double[] plain =
          network.apply(IntStream.range(0, size).mapToDouble(i -> inputs[i]).toArray());
      for (int i = 0; i < plain.length; i++) {
        assertEquals(expected[i], plain[i], 1e-5);
      }
    }
  }
}
