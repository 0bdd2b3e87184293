package io.kindred.storage.checkpoint.lora;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what an adapter's updates are multiplied by: usually alpha over the rank, else one. */
final class LoraScales {
  private static final String ALPHA_PATTERN = "alpha_pattern.";

  /** The adapter-wide alpha as PEFT, MLX, kohya and GGUF name it. */
  private static final List<String> ALPHA_KEYS =
      List.of("lora_alpha", "lora_parameters.alpha", "ss_network_alpha", "adapter.lora.alpha");

  private final Map<String, Object> settings;
  private final Map<String, StoredTensor> tensors;

  LoraScales(Metadata settings, Map<String, StoredTensor> tensors) {
    this.settings = settings.asMap();
    this.tensors = tensors;
  }

  /** The scale of the module that has this name in the file. */
  double of(String module, long rank) {
    StoredTensor ownAlpha = tensors.get(module + ".alpha");
    if (ownAlpha != null && ownAlpha.size() == 1) {
      return ownAlpha.toFloats()[0] / (double) rank;
    }
    if (settings.get("lora_parameters.scale") instanceof Number scale) {
      return scale.doubleValue();
    }
    boolean stabilised = Objects.equals(settings.get("use_rslora"), true);
    double divisor = stabilised ? Math.sqrt((double) rank) : (double) rank;
    return Stream.concat(patternKeys(module), ALPHA_KEYS.stream())
        .flatMap(key -> number(settings.get(key)).stream())
        .findFirst()
        .map(alpha -> alpha / divisor)
        .orElse(1.0);
  }

  /** PEFT overrides alpha for modules whose names end in a key. Keys are taken literally. */
  private static Stream<String> patternKeys(String module) {
    return IntStream.range(0, module.length())
        .filter(at -> at == 0 || module.charAt(at - 1) == '.')
        .mapToObj(at -> ALPHA_PATTERN + module.substring(at));
  }

  private static Optional<Double> number(@Nullable Object value) {
    try {
      return Optional.of(Double.valueOf(String.valueOf(value))).filter(Double::isFinite);
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }
}
