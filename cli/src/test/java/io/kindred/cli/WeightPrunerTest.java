package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.NetworkBuilder;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkCheckpoints;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightPrunerTest {
  private final NeuralNetwork network = NetworkBuilder.mlp(new Random(1), Activation.TANH, 2, 8, 2);
  @TempDir Path folder;

  @BeforeEach
  void writeTheNetwork() throws IOException {
    NetworkCheckpoints.write(network, folder.resolve("net.safetensors"));
    Stream<String> rows = IntStream.range(0, 20).mapToObj(i -> i / 10.0 + ",0");
    Files.write(folder.resolve("rows.csv"), Stream.concat(Stream.of("a,b"), rows).toList());
    Files.writeString(folder.resolve("wide.csv"), "a,b,c\n1,2,3\n");
  }

  @Test
  void theWeightsOfAnInputThatIsAlwaysZeroGoFirst() throws IOException {
    JsonNode report =
        Reply.of(
                folder,
                "prune @net.safetensors --method fisher --ratio 0.25 --inputs @rows.csv --out @small --json")
            .json();
    assertEquals(8, report.get("zeros").asInt());
    assertEquals(0, report.get("errorAdded").asDouble(), 1e-7);
    assertTrue(report.get("errorAddedByMagnitude").asDouble() > 1e-3);
    try (Checkpoint checkpoint = CheckpointFiles.open(folder.resolve("small.safetensors"))) {
      NeuralNetwork pruned = Networks.recover(checkpoint);
      assertArrayEquals(network.apply(0.3, 0), pruned.apply(0.3, 5), 1e-7);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--ratio 1.5 | one --ratio from 0 to 1",
        "--number 2 | one --ratio from 0 to 1",
        "--retrain 5 | apply to KANs",
        "--likelihood poisson | poisson",
        "--out @net | would overwrite the original",
        "--inputs @wide.csv | the network takes 2 inputs"
      })
  void aWrongCallSaysWhy(String options, String cause) {
    Reply reply = Reply.of(folder, "prune @net.safetensors --method surgeon " + options);
    assertTrue(reply.err().contains(cause), reply.err());
  }
}
