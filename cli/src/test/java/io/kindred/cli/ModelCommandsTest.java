package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.embedders.lineage.disguise.LineageDemo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelCommandsTest {
  @TempDir Path folder;

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  @ParameterizedTest
  @CsvSource({"fine-tunes, mvprobe", "kan, ws-kan"})
  void aZooIsLearnedIndexedAndFilteredByPrediction(String zoo, String encoder) throws IOException {
    run("zoo " + zoo + " --out @zoo --count 12").lines();
    run("train @zoo --labels @zoo/labels.csv --encoder " + encoder + " --steps 3 --out @e.kenc")
        .lines();
    String model = Files.readAllLines(folder.resolve("zoo/labels.csv")).get(3).split(",", 2)[0];
    Path stranger = LineageDemo.write(folder.resolve("other"));
    assertEquals(12, run("index @c @zoo --json").json().get("added").asInt());
    Reply added = run("index @c " + stranger + " --encoder @e.kenc");
    assertTrue(added.err().contains("is stored, but the encoder 'e' cannot take it"), added.err());
    assertEquals(
        "identical",
        run("search @c " + stranger + " --json").json().at("/hits/0/verdict").asText());

    JsonNode hits =
        run("search @c --id " + model + " --mode similar --all --json").json().get("hits");
    assertEquals(12, hits.size());
    JsonNode predicted =
        run("predict @zoo/" + model + " --encoder @e.kenc --json").json().get("predictions");
    Map.Entry<String, JsonNode> number =
        predicted.properties().stream()
            .filter(p -> p.getValue().isNumber())
            .findFirst()
            .orElseThrow();
    String filtered =
        "search @c @zoo/"
            + model
            + " --mode similar --json --filter "
            + number.getKey()
            + "="
            + number.getValue();
    assertEquals(model, run(filtered).json().at("/hits/0/id").asText());
  }

  @Test
  void compareGivesTheVerdict() throws IOException {
    Path suspect = LineageDemo.write(folder);
    assertEquals(
        "related",
        run("compare " + suspect + " @models/" + LineageDemo.PARENT + " --json")
            .json()
            .get("verdict")
            .asText());
    assertTrue(
        run("compare " + suspect + " @models/run-1.safetensors").out().startsWith("unrelated: "));
    assertEquals(
        "safetensors", run("inspect " + suspect + " --json").json().get("format").asText());
  }
}
