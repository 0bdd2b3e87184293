package io.kindred.storage.checkpoint;

import static io.kindred.storage.checkpoint.Fixtures.assertRefused;
import static io.kindred.storage.checkpoint.Fixtures.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models of several files: shards, external data and settings. */
class CompanionsTest {
  static final String PYKAN_CONFIG =
      """
      base_fun: !!python/object/apply:no.such.function [1]
      java: !!java.lang.StringBuilder kept
      grid: !!python/object/apply:numpy.core.multiarray.scalar
      - !!python/object/apply:numpy.dtype
        args: [i8, false, true]
      - !!binary AwAAAAAAAAA=
      grid_range: !!python/tuple [-1, 1.5]
      symbolic.funs_name.0: [['0', sin]]
      symbolic_enabled: false
      width: [&same [2, 0], *same]
      """;

  @TempDir Path folder;

  @Test
  void aFolderOfShardsIsOneModel() throws IOException {
    Path first = folder.resolve("1.safetensors");
    SafetensorsWriter.write(first, List.of(counting("a", 2)), Map.of(), ScalarType.BF16);
    Path second = Fixtures.model(folder.resolve("2.safetensors"), counting("b", 3));
    Path index = index(folder, "\"a\":\"1.safetensors\",\"b\":\"2.safetensors\"");
    Files.copy(Fixtures.path("views.pt"), folder.resolve("optimizer.pt"));

    assertEquals(List.of(first, second), CheckpointFiles.companions(index));
    assertTrue(CheckpointFiles.recognises(folder));
    try (Checkpoint checkpoint = CheckpointFiles.open(folder)) {
      assertEquals(new CheckpointSummary(2, 5, 9, 0, 0, 0), CheckpointSummary.of(checkpoint));
    }

    Files.delete(second);
    assertRefused(index, "'2.safetensors', which is missing");
    assertEquals(List.of(first), CheckpointFiles.companions(index));
    Fixtures.model(second, counting("other", 3));
    assertRefused(index, "lacks tensor 'b'");
  }

  @Test
  void aFolderMustHoldExactlyOneModel() {
    assertRefused(folder, "no checkpoint");
    Fixtures.model(folder.resolve("a"), counting("w", 1));
    Fixtures.model(folder.resolve("b"), counting("w", 1));
    assertRefused(folder, "2 checkpoints");
    assertFalse(CheckpointFiles.recognises(folder));
  }

  @Test
  void anIndexIsNoShard() throws IOException {
    assertRefused(index(folder, "\"a\":\"index.json\""), "not a checkpoint");
  }

  @Test
  void noPathLeavesTheFolder() throws IOException {
    Path outside = Fixtures.model(folder.resolve("outside"), counting("w", 1));
    Path inner = Files.createDirectory(folder.resolve("inner"));
    Files.createSymbolicLink(inner.resolve("link"), outside);
    Files.createSymbolicLink(inner.resolve("up"), folder);
    for (String name : List.of("../outside", outside.toString(), "link", "up/outside")) {
      Path onnx = Files.write(inner.resolve("model.onnx"), Fixtures.onnxReferringTo(name));
      for (Path model : List.of(onnx, index(inner, "\"w\":\"" + name + "\""))) {
        assertRefused(model, "outside its folder");
        assertEquals(List.of(), CheckpointFiles.companions(model));
      }
    }
  }

  @Test
  void linksIntoOneStoreOfBlobsAreFollowed() throws IOException {
    Path blobs = Files.createDirectory(folder.resolve("blobs"));
    Path snapshot = Files.createDirectory(folder.resolve("snapshot"));
    Files.createSymbolicLink(snapshot.resolve("index.json"), index(blobs, "\"w\":\"shard\""));
    Files.createSymbolicLink(
        snapshot.resolve("shard"), Fixtures.model(blobs.resolve("f00d"), counting("w", 1)));
    try (Checkpoint checkpoint = CheckpointFiles.open(snapshot)) {
      assertEquals(List.of("w"), Fixtures.names(checkpoint));
    }
  }

  @Test
  void theFirstPartOfASplitGgufOpensThemAll() throws IOException {
    byte[] blocks = Files.readAllBytes(Fixtures.path("blocks.gguf"));
    byte[] settingsOnly = Fixtures.concat(Fixtures.latin1("GGUF\3\0\0\0"), new byte[16]);
    Path first = Files.write(folder.resolve("m-00001-of-00002.gguf"), settingsOnly);
    assertRefused(first, "missing");
    Path second = Files.write(folder.resolve("m-00002-of-00002.gguf"), blocks);
    assertEquals(List.of(second), CheckpointFiles.companions(first));
    try (Checkpoint checkpoint = CheckpointFiles.open(folder)) {
      assertEquals(13, checkpoint.tensors().size());
    }
  }

  @Test
  void aPykanConfigBecomesPlainAttributes() throws IOException {
    Path state = Fixtures.model(folder.resolve("0.1_state"), counting("w", 1));
    Path config = Files.writeString(folder.resolve("0.1_config.yml"), PYKAN_CONFIG);
    Path cache = Fixtures.model(folder.resolve("0.1_cache_data"), counting("x", 1));
    assertEquals(List.of(config, cache), CheckpointFiles.companions(state));
    try (Checkpoint checkpoint = CheckpointFiles.open(folder)) {
      assertEquals(
          Map.of(
              "java", "kept",
              "grid", 3L,
              "grid_range", List.of(-1L, 1.5),
              "symbolic.funs_name.0.0", List.of("0", "sin"),
              "symbolic_enabled", false,
              "width.0", List.of(2L, 0L),
              "width.1", List.of(2L, 0L)),
          checkpoint.attributes().asMap());
    }
    Files.writeString(config, "width: &self [*self, *self]");
    assertRefused(state, "deeply nested");
  }

  private static Path index(Path parent, String entries) throws IOException {
    return Files.writeString(parent.resolve("index.json"), "{\"weight_map\":{" + entries + "}}");
  }
}
