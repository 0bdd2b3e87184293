package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every graph encoder, from training to a search, on small acyclic graphs that all accept. */
class GraphEncoderCommandsTest {
  @TempDir Path folder;

  static Stream<String> encoders() {
    return Encoders.all().stream()
        .filter(GraphEncoderType.class::isInstance)
        .map(EncoderType::name);
  }

  /** A directed tree in gSpan's format, with its nodes numbered forwards or backwards. */
  private static String tree(int seed, boolean backwards) {
    Random random = new Random(seed);
    int last = 3 + seed % 4;
    IntUnaryOperator number = node -> backwards ? last - node : node;
    StringBuilder text = new StringBuilder("t # g" + seed + "\n");
    int[] labels = random.ints(last + 1, 0, 3).toArray();
    for (int node = 0; node <= last; node++) {
      text.append("v %d op%d\n".formatted(node, labels[number.applyAsInt(node)]));
    }
    for (int node = 1; node <= last; node++) {
      int parent = random.nextInt(node);
      text.append("e %d %d x\n".formatted(number.applyAsInt(parent), number.applyAsInt(node)));
    }
    return text.toString();
  }

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  @ParameterizedTest
  @MethodSource("encoders")
  void trainsIndexesAndFindsARenumberedGraph(String encoder) throws IOException {
    Files.write(
        folder.resolve("all.gspan"), IntStream.range(0, 40).mapToObj(i -> tree(i, false)).toList());
    Files.writeString(folder.resolve("query.gspan"), tree(7, true));
    JsonNode trained =
        run("train @all.gspan --directed --steps 1 --out @e.kenc --json --encoder " + encoder)
            .json();
    assertEquals(1, trained.at("/provenance/steps").asInt());
    Reply indexed = run("index @c @all.gspan --directed --encoder @e.kenc --json");
    assertEquals(40, indexed.json().get("added").asInt());
    assertFalse(indexed.err().contains("cannot take"), indexed.err());

    JsonNode hits =
        run("search @c @query.gspan --directed --mode similar --all --json").json().get("hits");
    Map<String, Double> distances = new HashMap<>();
    hits.forEach(hit -> distances.put(hit.get("id").asText(), hit.get("distance").asDouble()));
    assertEquals(0, distances.get("g7"));
    assertTrue(Collections.max(distances.values()) > 0);

    // In batches on ND4J, as on a GPU; its sums may round to a neighbouring level.
    run("index @bulk @all.gspan --directed --encoder @e.kenc --backend nd4j").lines();
    hits =
        run("search @bulk @query.gspan --directed --mode similar --all --json").json().get("hits");
    assertEquals(distances.size(), hits.size());
    double tolerance = Collections.max(distances.values()) / 50;
    for (JsonNode hit : hits) {
      assertEquals(
          distances.get(hit.get("id").asText()), hit.get("distance").asDouble(), tolerance);
    }
  }

  @Test
  void aRefusedGraphIsNamedInTrainingAndFoundByExactModes() throws IOException {
    String loop = "t # loop\nv 0 jump\nv 1 op0\ne 0 1 x\ne 1 0 x\n";
    Files.write(
        folder.resolve("all.gspan"),
        Stream.concat(Stream.of(loop), IntStream.range(0, 40).mapToObj(i -> tree(i, false)))
            .toList());
    Files.writeString(folder.resolve("loop.gspan"), loop);
    String train = " --directed --steps 1 --encoder nn-former --out @e.kenc";
    String warnings = run("train @all.gspan" + train).err();
    assertTrue(
        warnings.contains("all.gspan:1 (loop): nn-former cannot take it: it has a cycle"),
        warnings);
    assertTrue(run("train @loop.gspan" + train).err().contains("takes none of the graphs"));

    warnings = run("index @c @all.gspan --directed --encoder @e.kenc").err();
    assertTrue(
        warnings.contains("is stored, but the encoder 'e' cannot take it: it has a cycle"),
        warnings);
    String search = "search @c @loop.gspan --directed --json --mode ";
    assertEquals("loop", run(search + "contains").json().at("/hits/0/id").asText());
    assertEquals("loop", run(search + "edit -k 1").json().at("/hits/0/id").asText());
    Reply similar = run(search + "similar");
    assertTrue(similar.err().contains("it has a cycle"), similar.err());
    assertEquals(
        40, run("search @c --id g1 --mode similar --all --json").json().get("hits").size());
  }
}
