package io.kindred.storage.checkpoint;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.node.MissingNode;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatedBaseTest {
  @TempDir Path folder;

  private Object statedBase(String model) {
    Path file = Fixtures.model(folder.resolve(model), Fixtures.counting("w", 2, 2));
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      return checkpoint.attributes().asMap().getOrDefault("stated_base", List.of());
    }
  }

  @Test
  void theMostDeliberateStatementWins() throws IOException {
    assertEquals(List.of(), statedBase("model.safetensors"));
    Files.writeString(folder.resolve("config.json"), "{\"_name_or_path\": \"org/loaded\"}");
    assertEquals(List.of("org/loaded"), statedBase("model.safetensors"));
    Files.writeString(
        folder.resolve("README.md"), "---\nbase_model:\n- org/a\n- org/b\n---\n# Merge");
    assertEquals(List.of("org/a", "org/b"), statedBase("model.safetensors"));
    Files.writeString(
        folder.resolve("adapter_config.json"), "{\"base_model_name_or_path\": \"org/tuned\"}");
    assertEquals(List.of("org/tuned"), statedBase("adapter_model.safetensors"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "---\nbase_model: org/a\n---",
        "---\rbase_model: org/a\r---\r",
        "\ufeff---\r\nbase_model: 'org/a' \r\n---\r\n"
      })
  void readsCardsHoweverTheyWereSaved(String card) throws IOException {
    Files.writeString(folder.resolve("README.md"), card);
    assertEquals(List.of("org/a"), statedBase("model.safetensors"));
    Files.writeString(
        folder.resolve("README.md"), card.replace("\ufeff", ""), StandardCharsets.UTF_16);
    assertEquals(List.of("org/a"), statedBase("model.safetensors"));
  }

  @Test
  void damagedStatementsLeaveTheModelReadable() throws IOException {
    Files.writeString(folder.resolve("config.json"), "{\"_name_or");
    Files.writeString(folder.resolve("README.md"), "---\nbase_model: [\n---\n");
    assertEquals(List.of(), statedBase("model.safetensors"));
  }

  @Test
  void ggufNamesItsBasesByRepositoryOrElseByName() {
    Metadata settings =
        Metadata.of(
            Map.of(
                "general.base_model.0.name",
                "A",
                "general.base_model.0.repo_url",
                "https://huggingface.co/org/a",
                "general.base_model.1.name",
                "B"));
    assertEquals(
        Map.of("stated_base", List.of("org/a", "B")),
        StatedBase.of(folder.resolve("m.gguf"), settings, MissingNode.getInstance()).asMap());
  }
}
