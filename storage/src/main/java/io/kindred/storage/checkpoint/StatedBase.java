package io.kindred.storage.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The models that a checkpoint is said to derive from. It is a claim, so a fault hides only it. */
final class StatedBase {
  static final String ATTRIBUTE = "stated_base";

  private static final Pattern FRONT_MATTER = Pattern.compile("(?s)\\s*---[ \\t]*\\n(.*?)\\n---");
  private static final Pattern HUB = Pattern.compile("^https?://(huggingface\\.co|hf\\.co)/|/+$");
  private static final int MAX_FRONT_MATTER = 1 << 18;
  private static final int MAX_BASES = 32;

  private StatedBase() {}

  /**
   * The attribute, from the first of these that names any: the adapter's configuration, GGUF's
   * settings, the model card, and the path that Transformers loaded the model from.
   */
  static Metadata of(Path model, Metadata attributes, JsonNode config) {
    Map<String, Object> settings = attributes.asMap();
    return Stream.<Supplier<List<String>>>of(
            () -> names(settings.get(ATTRIBUTE)),
            () -> names(settings.get("base_model_name_or_path")),
            () -> inGguf(settings),
            () -> inCard(model),
            () -> names(config.path("_name_or_path").textValue()))
        .map(Supplier::get)
        .filter(names -> !names.isEmpty())
        .findFirst()
        .map(names -> Metadata.of(Map.of(ATTRIBUTE, names)))
        .orElse(Metadata.EMPTY);
  }

  private static List<String> inGguf(Map<String, Object> settings) {
    List<Object> bases = new ArrayList<>();
    for (int i = 0; i < MAX_BASES; i++) {
      String prefix = "general.base_model." + i + ".";
      Optional.ofNullable(settings.getOrDefault(prefix + "repo_url", settings.get(prefix + "name")))
          .ifPresent(bases::add);
    }
    return names(bases);
  }

  private static List<String> inCard(Path model) {
    try (Text card =
        Text.open(
            Source.of(Siblings.existing(model, StandardNames.CARD)),
            ReadOptions.DEFAULT,
            new Notes())) {
      StringBuilder head = new StringBuilder();
      while (head.length() < MAX_FRONT_MATTER && card.peek() != Text.END) {
        head.append((char) card.read());
      }
      Matcher front = FRONT_MATTER.matcher(head);
      if (!front.lookingAt()) {
        return List.of();
      }
      Bytes yaml = Bytes.of(card.place(), front.group(1).getBytes(UTF_8));
      return names(YamlSettings.read(yaml).get("base_model"));
    } catch (InputException absentOrDamaged) {
      return List.of();
    }
  }

  private static List<String> names(@Nullable Object stated) {
    Stream<?> items = stated instanceof List<?> list ? list.stream() : Stream.ofNullable(stated);
    return items
        .filter(String.class::isInstance)
        .map(name -> HUB.matcher(name.toString().strip()).replaceAll(""))
        .filter(name -> name.length() <= TensorHeader.MAX_NAME && !name.matches("\\.*"))
        .distinct()
        .limit(MAX_BASES)
        .toList();
  }
}
