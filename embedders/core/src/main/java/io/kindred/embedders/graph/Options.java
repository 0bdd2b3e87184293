package io.kindred.embedders.graph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The value of each option of an encoder or a zoo: what was set, or else the default. Immutable.
 */
@PublicApi(Tier.ADVANCED)
public final class Options {
  private final Purpose purpose;
  private final TrainingSettings given;
  private final Map<String, EncoderOption<?>> declared = new LinkedHashMap<>();

  private Options(List<EncoderOption<?>> options, Purpose purpose, TrainingSettings given) {
    this.purpose = purpose;
    this.given = given;
    for (EncoderOption<?> option : options) {
      if (option.appliesTo(purpose)) {
        declared.putIfAbsent(option.name(), option);
      }
    }
  }

  /**
   * Reads an architecture's own options, those of every network, and those of a way to train. The
   * architecture's defaults win.
   *
   * @throws KindredException for an unknown option or a wrong value
   */
  public static Options of(
      GraphArchitecture architecture,
      Purpose purpose,
      List<EncoderOption<?>> training,
      TrainingSettings given) {
    List<EncoderOption<?>> all = new ArrayList<>(architecture.options());
    all.addAll(NetworkOptions.ALL);
    all.addAll(training);
    return checked("encoder " + architecture.name(), all, purpose, given);
  }

  /**
   * Reads the options of something that has one purpose only.
   *
   * @param owner for messages, such as {@code encoder nft} or {@code zoo inr}
   * @throws KindredException for an unknown option or a wrong value
   */
  public static Options of(String owner, List<EncoderOption<?>> options, TrainingSettings given) {
    return checked(owner, options, Purpose.PREDICTION, given);
  }

  private static Options checked(
      String owner, List<EncoderOption<?>> all, Purpose purpose, TrainingSettings given) {
    Options options = new Options(all, purpose, given);
    for (String name : given.options().keySet()) {
      if (!options.declared.containsKey(name)) {
        String known = String.join(", ", new TreeSet<>(options.declared.keySet()));
        throw new KindredException(
            "the %s has no option '%s'; it has %s"
                .formatted(owner, name, known.isEmpty() ? "none" : known));
      }
    }
    options.declared.values().forEach(options::get);
    return options;
  }

  /** For reading one option by itself; any other that its default follows speaks for itself. */
  static Options undeclared(TrainingSettings given) {
    return new Options(List.of(), Purpose.PREDICTION, given);
  }

  /** Reads what {@link #write} stored. */
  static Options read(GraphArchitecture architecture, EncoderFile file) {
    Purpose purpose = Purpose.of(file.task());
    TrainingSettings stored = TrainingSettings.seeded(0);
    for (String name : defaults(architecture, purpose).declared.keySet()) {
      Object value =
          file.settings().asMap().getOrDefault(name, architecture.optionsOfOlderFiles().get(name));
      stored = value == null ? stored : stored.withOption(name, value);
    }
    return of(architecture, purpose, List.of(), stored);
  }

  /** The defaults of the options that shape the architecture's network. */
  public static Options defaults(GraphArchitecture architecture, Purpose purpose) {
    return of(architecture, purpose, List.of(), TrainingSettings.seeded(0));
  }

  /** Stores each option that shapes the network as a setting of the same name. */
  void write(GraphArchitecture architecture, EncoderFile.Builder file) {
    for (EncoderOption<?> option : defaults(architecture, purpose).declared()) {
      Object value = get(option);
      file.setting(option.name(), value instanceof Enum ? EncoderOption.spell(value) : value);
    }
  }

  public Purpose purpose() {
    return purpose;
  }

  /** The value of the declared option of this one's name. */
  public <T> T get(EncoderOption<T> option) {
    if (declared.isEmpty()) {
      return option.read(given, this);
    }
    EncoderOption<?> own = declared.get(option.name());
    if (own == null) {
      throw new IllegalArgumentException(
          "the option " + option.name() + " is not declared for " + purpose);
    }
    // Options of one name differ in their defaults only; going through text keeps the type.
    return option.parse(EncoderOption.spell(own.read(given, this)), this);
  }

  /** These options with another value for one. */
  public <T> Options with(EncoderOption<T> option, T value) {
    return new Options(
        declared(), purpose, given.withOption(option.name(), EncoderOption.spell(value)));
  }

  /**
   * Checks that one option divides another, as the heads of attention must its width.
   *
   * @throws KindredException if not
   */
  public void requireMultiple(EncoderOption<Integer> whole, EncoderOption<Integer> part) {
    if (get(whole) % get(part) != 0) {
      throw new KindredException(
          "the %s, %d, must be a multiple of the %s, %d"
              .formatted(whole.name(), get(whole), part.name(), get(part)));
    }
  }

  /** The value as {@code --set} takes it. */
  public String spelt(EncoderOption<?> option) {
    return EncoderOption.spell(get(option));
  }

  public List<EncoderOption<?>> declared() {
    return List.copyOf(declared.values());
  }
}
