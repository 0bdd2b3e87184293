package io.kindred.storage.checkpoint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.text.Notes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The settings that Transformers, PEFT, MLX and pykan save beside their weights, and network
 * descriptions.
 */
final class Sidecars {
  private static final String ADAPTER_CONFIG = "adapter_config.json";

  private static final String NETWORK = "network.json";
  private static final List<String> NETWORK_SETTINGS =
      List.of("version", "input", "activation", "output", "layers");
  private static final String PYKAN_STATE = "_state";
  private static final String PYKAN_CONFIG = "_config.yml";
  private static final String PYKAN_CACHE = "_cache_data";
  private static final long MAX_FLATTENED_CHARACTERS = 1 << 24;

  private Sidecars() {}

  static List<Path> files(Path model) {
    List<String> names = new ArrayList<>(List.of(ADAPTER_CONFIG, NETWORK, ownNetwork(model)));
    pykanPrefix(model)
        .ifPresent(prefix -> names.addAll(List.of(prefix + PYKAN_CONFIG, prefix + PYKAN_CACHE)));
    return Siblings.present(model, names);
  }

  /**
   * The folder's {@code config.json}. Other programs use that name too, so a fault is only noted.
   */
  static JsonNode config(Path model, Notes notes) {
    return lenient(model, StandardNames.CONFIG, notes);
  }

  /** The settings of the quantiser: MLX's, those that Transformers reads, or AutoGPTQ's own. */
  static JsonNode quantisation(Path model, JsonNode config, Notes notes) {
    return Stream.of("quantization", "quantization_config", "compression_config")
        .map(config::path)
        .filter(JsonNode::isObject)
        .findFirst()
        .orElseGet(() -> lenient(model, StandardNames.GPTQ_CONFIG, notes));
  }

  private static JsonNode lenient(Path model, String name, Notes notes) {
    try {
      return BoundedJson.object(Bytes.of(Siblings.existing(model, name)), "the configuration");
    } catch (InputException fault) {
      if (Files.exists(model.resolveSibling(name))) {
        notes.add(name + " was ignored: " + fault.reason());
      }
      return MissingNode.getInstance();
    }
  }

  /** Notes each of the model's JSON files whose code page had to be guessed. */
  static void noteLegacyText(Path model, Notes notes) {
    List<String> names =
        List.of(
            String.valueOf(model.getFileName()),
            StandardNames.CONFIG,
            StandardNames.GPTQ_CONFIG,
            ADAPTER_CONFIG,
            NETWORK,
            ownNetwork(model));
    for (Path file : Siblings.present(model, names)) {
      if (file.toString().endsWith(".json")
          && Files.isReadable(file)
          && BoundedJson.isLegacyText(Bytes.of(file))) {
        notes.add(
            file.getFileName()
                + " is not UTF-8 and was read as windows-1252; if names look wrong, save it as UTF-8");
      }
    }
  }

  static Metadata settings(Path model, List<StoredTensor> tensors) {
    Optional<String> pykanPrefix = pykanPrefix(model);
    if (pykanPrefix.isPresent()) {
      return read(model, pykanPrefix.get() + PYKAN_CONFIG, YamlSettings::read);
    }
    boolean adapter =
        String.valueOf(model.getFileName()).contains("adapter")
            || tensors.stream().anyMatch(tensor -> tensor.name().contains("lora"));
    return adapter ? read(model, ADAPTER_CONFIG, Sidecars::json) : Metadata.EMPTY;
  }

  /** The folder's description and the model's own, which wins, as {@code network.*}. */
  static Metadata network(Path model) {
    return read(model, NETWORK, Sidecars::description)
        .with(read(model, ownNetwork(model), Sidecars::description));
  }

  private static String ownNetwork(Path model) {
    return model.getFileName() + "." + NETWORK;
  }

  /** A fault becomes a setting, as the model's weights are of use without a description. */
  private static Map<?, ?> description(Bytes content) {
    try {
      Map<?, ?> settings =
          BoundedJson.toMap(BoundedJson.object(content, "the network's description"));
      for (Map.Entry<?, ?> setting : settings.entrySet()) {
        String name = setting.getKey().toString();
        boolean nested =
            setting.getValue() instanceof Map
                || (setting.getValue() instanceof List<?> list
                    && list.stream().anyMatch(item -> item instanceof Map || item instanceof List));
        if (nested) {
          throw content.error("the setting '" + name + "' must be text or a list of texts");
        } else if (!NETWORK_SETTINGS.contains(name)) {
          throw content.error(
              "a network's description has no setting '"
                  + name
                  + "'; it has "
                  + String.join(", ", NETWORK_SETTINGS));
        }
      }
      return Map.of("network", settings);
    } catch (InputException fault) {
      return Map.of("network.fault", String.valueOf(fault.getMessage()));
    }
  }

  private static Map<?, ?> json(Bytes content) {
    return BoundedJson.toMap(BoundedJson.object(content, "the adapter's configuration"));
  }

  private static Optional<String> pykanPrefix(Path model) {
    String name = String.valueOf(model.getFileName());
    return name.endsWith(PYKAN_STATE)
        ? Optional.of(name.substring(0, name.length() - PYKAN_STATE.length()))
        : Optional.empty();
  }

  private static Metadata read(Path model, String name, Function<Bytes, Map<?, ?>> parser) {
    Path file = Siblings.resolve(model, name);
    if (!Files.isRegularFile(file)) {
      return Metadata.EMPTY;
    }
    Bytes content = LfsPointer.refuse(Bytes.of(file));
    Map<?, ?> settings = parser.apply(content);
    if (flattenedSize(settings, 0) > MAX_FLATTENED_CHARACTERS) {
      throw content.error("too large for a configuration");
    }
    Map<String, Object> named = new LinkedHashMap<>();
    settings.forEach((key, value) -> named.put(key.toString(), value));
    return Metadata.of(named);
  }

  /** Dotted names repeat their prefixes, so they can take far more room than the file. */
  private static long flattenedSize(@Nullable Object value, long prefix) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .mapToLong(e -> flattenedSize(e.getValue(), prefix + e.getKey().toString().length()))
          .sum();
    }
    if (value instanceof List<?> list) {
      return prefix + list.stream().mapToLong(item -> flattenedSize(item, prefix + 1)).sum();
    }
    return prefix + 32;
  }
}
