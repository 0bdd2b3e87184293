package io.kindred.storage.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.text.Notes;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The text files of a model, as editors and Windows save them. */
class SavedTextTest {
  @TempDir Path folder;

  private Path save(String name, String text, Charset charset) throws IOException {
    return Files.writeString(folder.resolve(name), "\ufeff" + text.replace('\'', '"'), charset);
  }

  private static List<String> names(Path model) {
    try (Checkpoint checkpoint = CheckpointFiles.open(model)) {
      return Fixtures.names(checkpoint);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aByteOrderMarkIsFollowed(Charset charset) throws IOException {
    Files.createDirectory(folder.resolve("unet"));
    Fixtures.model(folder.resolve("unet/model.safetensors"), Fixtures.counting("w", 2));
    Files.write(folder.resolve("w.bin"), new byte[4]);
    String index = "{'weight_map': {'w': 'unet/model.safetensors'}}";
    assertEquals(List.of("w"), names(save("index.json", index, charset)));
    String pipeline =
        "{'_class_name': ['own', 'OwnPipeline'], '_diffusers_version': '1', 'unet': ['a', 'B']}";
    assertEquals(List.of("unet.w"), names(save("model_index.json", pipeline, charset)));
    String tfjs =
        "{'weightsManifest': [{'paths': ['w.bin'], 'weights': [{'name': 'w', 'shape': [1], 'dtype': 'float32'}]}]}";
    assertEquals(List.of("w"), names(save("model.json", tfjs, charset)));
    assertEquals(Map.of("a", "é"), YamlSettings.read(Bytes.of(save("c.yml", "a: é", charset))));
  }

  @Test
  void aConfigurationEditedByHandStillCounts() throws IOException {
    save("config.json", "// mine\n{'_name_or_path': 'org/a',}", UTF_8);
    assertEquals(
        "org/a", Sidecars.config(folder.resolve("m"), new Notes()).path("_name_or_path").asText());
  }

  @Test
  void jsonInALegacyCodePageIsReadWithAWarning() throws IOException {
    Path model = Fixtures.model(folder.resolve("m"), Fixtures.counting("w", 2));
    for (String encoding : List.of("UTF-8", "UTF-16LE", "windows-1252")) {
      String config = "{\"_name_or_path\": \"Zoé/€\"}";
      Files.writeString(folder.resolve("config.json"), config, Charset.forName(encoding));
      try (Checkpoint checkpoint = CheckpointFiles.open(model)) {
        assertEquals(List.of("Zoé/€"), checkpoint.attributes().asMap().get("stated_base"));
        assertEquals(
            !encoding.startsWith("UTF"),
            UnreadWarning.of(checkpoint).orElse("").startsWith("config.json is not UTF-8"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"config.json", "quantize_config.json"})
  void aConfigurationThatCannotBeParsedIsWarnedOf(String name) throws IOException {
    Path model = Fixtures.model(folder.resolve("m"), Fixtures.counting("w", 2));
    save(name, "{'bits': 4, 'group", UTF_8);
    try (Checkpoint checkpoint = CheckpointFiles.open(model)) {
      assertEquals(
          name + " was ignored: truncated: the configuration ends early",
          UnreadWarning.of(checkpoint).orElseThrow());
      assertEquals(List.of(), checkpoint.unread());
    }
  }

  @Test
  void yamlInALegacyCodePageIsRefused() throws IOException {
    Files.write(folder.resolve("0_config.yml"), Fixtures.latin1("a: é\n"));
    Path state = Fixtures.model(folder.resolve("0_state"), Fixtures.counting("w", 2));
    Fixtures.assertRefused(state, "neither UTF-8 nor UTF-16");
  }
}
