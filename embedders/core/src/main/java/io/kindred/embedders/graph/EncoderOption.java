package io.kindred.embedders.graph;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.TrainingSettings;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One option of {@code --set}, of an encoder or a zoo: its name, default, range and meaning.
 * Immutable.
 *
 * <pre>{@code
 * static final EncoderOption<Integer> HOPS =
 *     EncoderOption.integer("hops", 2, new Range(0, 8), "the radius of a patch").forPrediction(1);
 * }</pre>
 */
@PublicApi(Tier.ADVANCED)
public final class EncoderOption<T> {
  private final String name;
  private final Wording wording;
  private final Reader<T> reader;
  private final Function<Options, T> fallback;
  private final Predicate<Purpose> applies;

  /** Reads the option, or gives the fallback where it is not set. */
  private interface Reader<T> {
    T read(TrainingSettings settings, T fallback);
  }

  /**
   * What users are told.
   *
   * @param range the values that it takes; empty for any text
   * @param note when the default is another
   */
  private record Wording(String help, String range, String note) {}

  private EncoderOption(
      String name,
      Wording wording,
      Reader<T> reader,
      Function<Options, T> fallback,
      Predicate<Purpose> applies) {
    this.name = name;
    this.wording = wording;
    this.reader = reader;
    this.fallback = fallback;
    this.applies = applies;
  }

  private static <T> EncoderOption<T> of(
      String name, T fallback, String range, String help, Reader<T> reader) {
    Wording wording = new Wording(help, range, "");
    return new EncoderOption<>(name, wording, reader, options -> fallback, purpose -> true);
  }

  public static EncoderOption<Integer> integer(
      String name, int fallback, TrainingSettings.Range range, String help) {
    String values =
        range.max() == Integer.MAX_VALUE
            ? "from " + range.min()
            : range.min() + " to " + range.max();
    return of(
        name, fallback, values, help, (settings, value) -> settings.intOption(name, value, range));
  }

  /** A finite number of at least 0. */
  public static EncoderOption<Double> number(String name, double fallback, String help) {
    return of(
        name, fallback, "from 0", help, (settings, value) -> settings.doubleOption(name, value));
  }

  /** A number from 0 up to but not including 1, such as a dropout rate. */
  public static EncoderOption<Double> share(String name, double fallback, String help) {
    return number(name, fallback, help).requiring(value -> value < 1, "less than 1");
  }

  public static EncoderOption<Boolean> flag(String name, boolean fallback, String help) {
    return of(
        name,
        fallback,
        "true, false",
        help,
        (settings, value) -> settings.booleanOption(name, value));
  }

  public static EncoderOption<String> text(String name, String fallback, String help) {
    return of(name, fallback, "", help, (settings, value) -> settings.textOption(name, value));
  }

  /** One of an enum's constants; {@code RANDOM_WALK} is spelt {@code random-walk}. */
  public static <E extends Enum<E>> EncoderOption<E> choice(String name, E fallback, String help) {
    Map<String, E> choices = new LinkedHashMap<>();
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      choices.put(spell(constant), constant);
    }
    Reader<E> reader =
        (settings, value) -> {
          Stream<String> names = Stream.concat(Stream.of(spell(value)), choices.keySet().stream());
          String chosen = settings.choiceOption(name, names.distinct().toArray(String[]::new));
          return requireNonNull(choices.get(chosen));
        };
    return of(name, fallback, String.join(", ", choices.keySet()), help, reader);
  }

  /**
   * Refuses the values that fail a test.
   *
   * @param expected ends the sentence "the option must be"
   */
  public EncoderOption<T> requiring(Predicate<T> test, String expected) {
    Reader<T> checked =
        (settings, otherwise) -> {
          T value = reader.read(settings, otherwise);
          if (!test.test(value)) {
            throw new KindredException(
                "the option %s must be %s, not '%s'".formatted(name, expected, spell(value)));
          }
          return value;
        };
    String range = wording.range.isEmpty() ? expected : wording.range + "; " + expected;
    return new EncoderOption<>(
        name, new Wording(wording.help, range, wording.note), checked, fallback, applies);
  }

  public EncoderOption<T> withDefault(T value) {
    return defaultingTo(options -> value);
  }

  /** Has another default when the network is built to predict. */
  public EncoderOption<T> forPrediction(T value) {
    return defaultFor(Purpose.PREDICTION, value);
  }

  /** Has another default for one purpose. */
  public EncoderOption<T> defaultFor(Purpose purpose, T value) {
    return defaultWhere(options -> options.purpose() == purpose, value);
  }

  /** Has another default where the other options pass a test. */
  public EncoderOption<T> defaultWhere(Predicate<Options> test, T value) {
    return defaultingTo(options -> test.test(options) ? value : fallback.apply(options));
  }

  /** Takes its default from the purpose or from other options. */
  public EncoderOption<T> defaultingTo(Function<Options, T> value) {
    return new EncoderOption<>(name, wording, reader, value, applies);
  }

  /**
   * Says when the default is another than the one listed, as where it follows the training data.
   *
   * @param note ends the sentence "by default it is", such as "16 for sine networks"
   */
  public EncoderOption<T> noting(String note) {
    return new EncoderOption<>(
        name, new Wording(wording.help, wording.range, note), reader, fallback, applies);
  }

  /** Exists only for some purposes, and is refused for the others. */
  public EncoderOption<T> onlyFor(Predicate<Purpose> purposes) {
    return new EncoderOption<>(name, wording, reader, fallback, purposes);
  }

  public String name() {
    return name;
  }

  /** What it means, and when its default is another. */
  public String help() {
    return wording.note.isEmpty() ? wording.help : wording.help + "; by default " + wording.note;
  }

  /** The values that it takes, such as {@code 1 to 8}; empty for any text. */
  public String range() {
    return wording.range;
  }

  /**
   * The value that the settings give, or else the default.
   *
   * @throws KindredException if the value is out of range
   */
  public T valueIn(TrainingSettings settings) {
    return read(settings, Options.undeclared(settings));
  }

  /** As {@link #valueIn(TrainingSettings)}, with a default that suits the training data. */
  public T valueIn(TrainingSettings settings, T fitted) {
    return reader.read(settings, fitted);
  }

  boolean appliesTo(Purpose purpose) {
    return applies.test(purpose);
  }

  T read(TrainingSettings settings, Options others) {
    return reader.read(settings, fallback.apply(others));
  }

  T parse(String value, Options others) {
    return read(TrainingSettings.seeded(0).withOption(name, value), others);
  }

  /** A value as {@code --set} takes it. */
  static String spell(Object value) {
    return value instanceof Enum<?> constant
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : value.toString();
  }
}
