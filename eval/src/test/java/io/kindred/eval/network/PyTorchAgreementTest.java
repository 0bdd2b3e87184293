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
  @ValueSource(strings = {"mlp", "lenet", "siren", "skipping", "resnet"})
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
  void aGroupedConvolutionIsRefusedByName() {
    assertEquals(
        "it cannot be run: the layer '/0/Conv' (Conv): group 2 is not supported",
        assertThrows(InputException.class, () -> recover("grouped.onnx")).reason());
  }

  @Test
  void fromAKerasArchive() throws IOException {
    Path weights = folder.resolve("model.weights.h5");
    try (Checkpoint torch = CheckpointFiles.open(folder.resolve("keras.npz"));
        WritableHdfFile file = HdfFile.write(weights)) {
      WritableGroup layers = file.putGroup("layers");
      Map.of(
              "first",
              "conv2d",
              "norm",
              "batch_normalization",
              "second",
              "conv2d_1",
              "last",
              "dense")
          .forEach(
              (ours, theirs) -> {
                WritableGroup vars = layers.putGroup(theirs).putGroup("vars");
                List<StoredTensor> own =
                    torch.tensors().stream()
                        .filter(each -> each.name().startsWith(ours) && each.shape().length > 0)
                        .toList();
                for (int i = 0; i < own.size(); i++) {
                  vars.putDataset(Integer.toString(i), inputsFirst(own.get(i)));
                }
              });
    }
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(folder.resolve("model.keras")));
        InputStream config = requireNonNull(getClass().getResourceAsStream("keras-config.json"))) {
      zip.putNextEntry(new ZipEntry("config.json"));
      config.transferTo(zip);
      zip.putNextEntry(new ZipEntry("model.weights.h5"));
      Files.copy(weights, zip);
    }
    assertAgrees("keras", recover("model.keras"));
  }

  /** The tensor in Keras's layout, as nested arrays. */
  private static Object inputsFirst(StoredTensor tensor) {
    Weights torch =
        Weights.of(
            tensor.toFloats(), Arrays.stream(tensor.shape()).mapToInt(Math::toIntExact).toArray());
    Weights keras =
        torch.rank() == 4
            ? torch.permute(2, 3, 1, 0)
            : torch.rank() == 2 ? torch.permute(1, 0) : torch;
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
