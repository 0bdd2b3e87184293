package io.kindred.embedders;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * How to train. An encoder declares its options as {@link EncoderOption}s, which parse them with
 * the getters here; those throw {@link KindredException} for a wrong value.
 *
 * @param steps empty for the encoder's own choice
 * @param backend {@code auto}, {@code simd} or {@code nd4j}
 * @param threads the most to use; the result does not depend on it
 * @param options the encoder's own settings, from {@code --set key=value}
 */
@PublicApi(Tier.ADVANCED)
public record TrainingSettings(
    OptionalInt steps,
    long seed,
    String backend,
    int threads,
    Map<String, String> options,
    Progress progress,
    TrainingMonitor monitor) {
  public TrainingSettings {
    if (steps.orElse(0) < 0) {
      throw new KindredException("the number of steps cannot be negative: " + steps.getAsInt());
    }
    if (threads < 1) {
      throw new KindredException("training needs at least one thread, not " + threads);
    }
    options = Collections.unmodifiableMap(new TreeMap<>(options));
  }

  /** For a run that is not monitored. */
  public TrainingSettings(
      OptionalInt steps,
      long seed,
      String backend,
      int threads,
      Map<String, String> options,
      Progress progress) {
    this(steps, seed, backend, threads, options, progress, TrainingMonitor.NONE);
  }

  /** The encoder's own defaults, on one thread and without progress reports. */
  public static TrainingSettings seeded(long seed) {
    return new TrainingSettings(OptionalInt.empty(), seed, "auto", 1, Map.of(), Progress.NONE);
  }

  public TrainingSettings withSteps(int count) {
    return new TrainingSettings(
        OptionalInt.of(count), seed, backend, threads, options, progress, monitor);
  }

  public TrainingSettings withBackend(String name) {
    return new TrainingSettings(steps, seed, name, threads, options, progress, monitor);
  }

  public TrainingSettings withProgress(Progress listener) {
    return new TrainingSettings(steps, seed, backend, threads, options, listener, monitor);
  }

  public TrainingSettings withMonitor(TrainingMonitor listener) {
    return new TrainingSettings(steps, seed, backend, threads, options, progress, listener);
  }

  public TrainingSettings withOption(String name, Object value) {
    Map<String, String> more = new TreeMap<>(options);
    more.put(name, value.toString());
    return new TrainingSettings(steps, seed, backend, threads, more, progress, monitor);
  }

  /** Refuses every option but the named ones, so that a misspelt one is not passed over. */
  public void requireKnownOptions(String encoder, Collection<String> known) {
    Options.of(
        "encoder " + encoder,
        known.stream().<EncoderOption<?>>map(name -> EncoderOption.text(name, "", "")).toList(),
        this);
  }

  public String textOption(String name, String fallback) {
    return options.getOrDefault(name, fallback);
  }

  /** One of the choices, by default the first. */
  public String choiceOption(String name, String... choices) {
    String value = textOption(name, choices[0]);
    if (!List.of(choices).contains(value)) {
      throw wrong(name, "one of " + String.join(", ", choices));
    }
    return value;
  }

  /** A constant of the fallback's enum, spelt in lower case. */
  public <E extends Enum<E>> E enumOption(String name, E fallback) {
    Map<String, E> constants = new LinkedHashMap<>();
    constants.put(fallback.name().toLowerCase(Locale.ROOT), fallback);
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      constants.put(constant.name().toLowerCase(Locale.ROOT), constant);
    }
    return requireNonNull(
        constants.get(choiceOption(name, constants.keySet().toArray(String[]::new))));
  }

  public boolean booleanOption(String name, boolean fallback) {
    return choiceOption(name, String.valueOf(fallback), String.valueOf(!fallback)).equals("true");
  }

  /** A whole number of at least 1. */
  public int intOption(String name, int fallback) {
    return intOption(name, fallback, new Range(1, Integer.MAX_VALUE));
  }

  /** A whole number within the range. */
  public int intOption(String name, int fallback, Range range) {
    double value = number(name, fallback);
    if (!(value >= range.min && value <= range.max && value == Math.rint(value))) {
      String upTo = range.max == Integer.MAX_VALUE ? " up" : " to " + range.max;
      throw wrong(name, "a whole number from " + range.min + upTo);
    }
    return (int) value;
  }

  /** A finite number of at least 0. */
  public double doubleOption(String name, double fallback) {
    double value = number(name, fallback);
    if (!(value >= 0 && Double.isFinite(value))) {
      throw wrong(name, "a number from 0 up");
    }
    return value;
  }

  /** The option's value, or NaN if it is no number. */
  private double number(String name, double fallback) {
    String text = options.get(name);
    try {
      return text == null ? fallback : new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private KindredException wrong(String name, String expected) {
    return new KindredException(
        "the option %s must be %s, not '%s'".formatted(name, expected, options.get(name)));
  }

  /** The values that a whole-number option may take, both ends included. */
  public record Range(int min, int max) {}
}
