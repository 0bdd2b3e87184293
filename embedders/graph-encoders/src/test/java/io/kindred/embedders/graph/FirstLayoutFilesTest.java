package io.kindred.embedders.graph;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.tensor.Device;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stored networks must keep giving the states that they gave when written. No file has hashers. */
class FirstLayoutFilesTest {
  private static final Graph GRAPH =
      Untrained.graph(Graph.directed(), "CNCxCNC", 0, 1, 1, 2, 0, 2, 2, 3, 4, 3, 3, 5, 5, 6);

  private static Untrained load(String name) throws IOException {
    try (InputStream in = FirstLayoutFilesTest.class.getResourceAsStream("fixtures/" + name)) {
      EncoderFile file = EncoderFile.read(requireNonNull(in, name).readAllBytes(), name);
      return new Untrained(
          GraphModel.read(
              (GraphArchitecture) Encoders.named(file.architecture()), file, Device.SIMD));
    }
  }

  private static double digest(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> (i + 1) * values[i]).sum();
  }

  @ParameterizedTest
  @CsvSource({
    "graph-mlp-mixer, -140.8150, -0.1570",
    "hogt, -19.3176, 6.1264",
    "coed, 107.7552, -1.8310",
    "nn-former, 8.2806, -2.7326"
  })
  void aStoredNetworkKeepsItsStates(String name, double nodes, double readout) throws IOException {
    assertEquals(nodes, digest(load(name + "-v1.encoder").nodes(GRAPH)), 5e-3);
    assertEquals(readout, digest(load(name + "-predict-v1.encoder").readout(GRAPH)), 1e-3);
  }
}
