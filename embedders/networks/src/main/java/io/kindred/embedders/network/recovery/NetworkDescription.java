package io.kindred.embedders.network.recovery;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.network.Activation;
import io.kindred.embedders.network.Shape;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What a weight file does not say about its network: the settings {@code network.*}, from a file
 * beside the model, from its own metadata, or from training options.
 */
@PublicApi(Tier.ADVANCED)
public final class NetworkDescription {
  public static final NetworkDescription NONE = new NetworkDescription(Map.of());

  static final String PREFIX = "network.";
  static final String VERSION = "1";

  /** The options of training that describe the networks which do not describe themselves. */
  public static final List<EncoderOption<?>> SETTINGS =
      List.of(
          EncoderOption.text(PREFIX + "input", "", "the shape of the input, such as 1x28x28"),
          EncoderOption.text(PREFIX + "activation", "", "the function between a chain's layers"),
          EncoderOption.text(PREFIX + "output", "", "the function after a chain's last layer"),
          EncoderOption.text(PREFIX + "layers", "", "every step in order; see docs/networks.md"));

  /** The names of the {@link #SETTINGS}. */
  public static final List<String> OPTIONS = SETTINGS.stream().map(EncoderOption::name).toList();

  private final Map<String, String> values;

  private NetworkDescription(Map<String, String> values) {
    this.values = values;
  }

  /**
   * Picks the description out of attributes or options.
   *
   * @throws KindredException if one of its settings is unknown or malformed
   */
  public static NetworkDescription of(Map<String, ?> settings) {
    Object fault = settings.get(PREFIX + "fault");
    if (fault != null) {
      throw new KindredException(fault.toString());
    }
    Map<String, String> values = new TreeMap<>();
    settings.forEach(
        (name, value) -> {
          if (OPTIONS.contains(name)) {
            values.put(name, text(value, name.endsWith("input") ? "x" : " "));
          }
        });
    Object version = settings.get(PREFIX + "version");
    if (version != null && !Set.of(VERSION, VERSION + ".0").contains(version.toString())) {
      throw new KindredException(
          "the network's description has version " + version + "; this release reads " + VERSION);
    }
    NetworkDescription description = new NetworkDescription(values);
    description.input();
    description.activation();
    description.output();
    description.steps();
    return description;
  }

  /** This description, with the other's settings where it has none. */
  public NetworkDescription orElse(NetworkDescription defaults) {
    Map<String, String> merged = new TreeMap<>(defaults.values);
    merged.putAll(values);
    return new NetworkDescription(merged);
  }

  /** The settings, as {@link #of} takes them. */
  public Map<String, String> settings() {
    return Collections.unmodifiableMap(values);
  }

  Optional<Shape> input() {
    return parse("input", text -> Shape.of(Step.sizes(text)));
  }

  /** The activation between the layers of a plain chain. */
  Optional<Activation> activation() {
    return parse("activation", NetworkDescription::activationOf);
  }

  /** The activation after the last layer of a plain chain. */
  Optional<Activation> output() {
    return parse("output", NetworkDescription::activationOf);
  }

  Optional<List<Step>> steps() {
    return parse("layers", Step::parseAll);
  }

  private <T> Optional<T> parse(String name, Function<String, T> parser) {
    try {
      return Optional.ofNullable(values.get(PREFIX + name)).map(parser);
    } catch (IllegalArgumentException e) {
      throw new KindredException(
          "the setting " + PREFIX + name + " cannot be used: " + e.getMessage(), e);
    }
  }

  private static Activation activationOf(String text) {
    List<Step> steps = Step.parseAll(text);
    Optional<Activation> only = steps.size() == 1 ? steps.get(0).activation() : Optional.empty();
    return only.orElseThrow(
        () -> new IllegalArgumentException("'" + text + "' is none of " + Step.ACTIVATIONS));
  }

  private static String text(Object value, String separator) {
    return value instanceof List<?> items
        ? items.stream().map(Object::toString).collect(Collectors.joining(separator))
        : value.toString();
  }
}
