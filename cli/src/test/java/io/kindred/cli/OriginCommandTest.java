package io.kindred.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.quantise.PackedLayout;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OriginCommandTest {
  private static final int SIDE = 48;

  @TempDir Path folder;
  private final Random random = new Random(4);

  private Reply run(String line) {
    return Reply.of(folder, line);
  }

  private float[] plus(float[] values, double noise) {
    float[] sum = values.clone();
    IntStream.range(0, sum.length).forEach(i -> sum[i] += (float) (noise * random.nextGaussian()));
    return sum;
  }

  private void write(String name, ArrayTensor... tensors) throws IOException {
    Path model = Files.createDirectories(folder.resolve(name));
    SafetensorsWriter.write(model.resolve("model.safetensors"), List.of(tensors), Map.of());
  }

  private void write(String name, float[] values) throws IOException {
    write(name, new ArrayTensor("dense.weight", new long[] {SIDE, SIDE}, values));
  }

  private static List<String> texts(JsonNode list, String field) {
    return list.valueStream().map(each -> each.get(field).asText()).toList();
  }

  @Test
  void namesAMergesParentsAndWeighsItsCard() throws IOException {
    float[] base = plus(new float[SIDE * SIDE], 1);
    float[] a = plus(base, 0.03);
    float[] b = plus(base, 0.03);
    float[] merge = new float[a.length];
    IntStream.range(0, a.length).forEach(i -> merge[i] = 0.7f * a[i] + 0.3f * b[i]);
    write("models/base", base);
    write("models/a", a);
    write("models/b", b);
    write("models/stranger", plus(new float[SIDE * SIDE], 1));
    write("merge", merge);
    Files.writeString(
        folder.resolve("merge/README.md"),
        "---\nbase_model:\n- lab/a\n- lab/stranger\n- lab/absent\n---\n");
    run("index @c @models").lines();

    JsonNode origin = run("origin @c @merge/model.safetensors --json").json();
    assertEquals(
        List.of("a/model.safetensors", "b/model.safetensors"), texts(origin.get("parents"), "id"));
    assertEquals(0.7, origin.at("/parents/0/share").asDouble(), 0.01);
    assertEquals(
        List.of("consistent", "contradicted", "unchecked"),
        texts(origin.get("statedBases"), "status"));
    String text = run("origin @c --id a/model.safetensors").out();
    assertTrue(text.matches("(?s).*parent\\? +base/model.safetensors.*"), text);
  }

  @Test
  void aQuantisedModelIsACopyOfItsOwnSourceAlone() throws IOException {
    long[] shape = {256, 256};
    float[] base = plus(new float[256 * 256], 1);
    List<ArrayTensor> tuned = new ArrayList<>();
    for (String name : List.of("a", "b")) {
      tuned.add(new ArrayTensor("dense.weight", shape, plus(base, 0.06)));
      write("models/" + name, tuned.get(tuned.size() - 1));
    }
    PackedLayout.GPTQ_ACT_ORDER.write(folder.resolve("models/packed"), tuned.subList(0, 1));
    PackedLayout.GPTQ.write(folder.resolve("models/packed-b"), tuned.subList(1, 2));
    run("index @c @models").lines();
    JsonNode ofPacked = run("search @c --id packed/model.safetensors --json").json().get("hits");
    assertEquals(List.of("identical", "copy", "related", "related"), texts(ofPacked, "verdict"));
    assertEquals("a/model.safetensors", ofPacked.at("/1/id").asText());
    JsonNode ofSibling = run("search @c --id b/model.safetensors --json").json().get("hits");
    assertEquals(List.of("identical", "copy", "related", "related"), texts(ofSibling, "verdict"));
    assertEquals("packed-b/model.safetensors", ofSibling.at("/1/id").asText());
  }

  @Test
  void anAdapterIsToldWhatItFits() throws IOException {
    write("models/base", plus(new float[SIDE * SIDE], 1));
    write(
        "models/narrow",
        new ArrayTensor("dense.weight", new long[] {SIDE, 20}, plus(new float[SIDE * 20], 1)));
    write(
        "adapter",
        new ArrayTensor("dense.lora_A.weight", new long[] {2, SIDE}, plus(new float[2 * SIDE], 1)),
        new ArrayTensor("dense.lora_B.weight", new long[] {SIDE, 2}, plus(new float[2 * SIDE], 1)));
    run("index @c @models").lines();
    assertEquals(
        "[\"base/model.safetensors\"]",
        run("origin @c @adapter/model.safetensors --json").json().get("fits").toString());
    JsonNode verdict =
        run("compare @adapter/model.safetensors @models/base/model.safetensors --json").json();
    assertFalse(verdict.get("comparable").asBoolean());
    assertEquals(0, verdict.path("layers").size());
    assertTrue(verdict.get("reason").asText().contains("fit"), verdict::toString);
  }

  @Test
  void graphsHaveNoOrigin() throws IOException {
    Files.writeString(folder.resolve("one.smi"), "CCO ethanol\n");
    run("index @c @one.smi").lines();
    assertTrue(run("origin @c --id ethanol").err().contains("only models have an origin"));
  }
}
