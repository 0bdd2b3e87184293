package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.Activation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One word of a description's layers, such as {@code conv(stride=2,padding=1)} or {@code sine(30)}.
 *
 * @param arguments by name; one without a name is under {@link #BARE}
 */
record Step(String name, Map<String, String> arguments) {
  static final String BARE = "";
  static final String ACTIVATIONS =
      Arrays.stream(Activation.Kind.values())
          .map(Activation.Kind::label)
          .collect(Collectors.joining(", "));

  private static final int MAX_STEPS = 2000;
  private static final Pattern WORD =
      Pattern.compile("(?U)\\G[\\s,]*+([A-Za-z_]++)(?:\\s*+\\(([^()]*+)\\))?[\\s,]*+");
  private static final Pattern SIZES = Pattern.compile("\\d{1,8}(x\\d{1,8}){0,3}");

  static List<Step> parseAll(String text) {
    List<Step> steps = new ArrayList<>();
    Matcher words = WORD.matcher(text);
    int end = 0;
    while (steps.size() < MAX_STEPS && words.find()) {
      steps.add(
          new Step(
              words.group(1).toLowerCase(Locale.ROOT),
              arguments(Objects.toString(words.group(2), ""))));
      end = words.end();
    }
    if (end < text.length() || steps.isEmpty()) {
      throw new IllegalArgumentException(
          "expected up to %d words such as conv(stride=2), and stopped at character %d, '%.20s'"
              .formatted(MAX_STEPS, end + 1, text.substring(end)));
    }
    return steps;
  }

  private static Map<String, String> arguments(String text) {
    Map<String, String> arguments = new LinkedHashMap<>();
    for (String argument : text.isBlank() ? new String[0] : text.split(",", -1)) {
      int sign = argument.indexOf('=');
      String name = sign < 0 ? BARE : argument.substring(0, sign).strip();
      if (arguments.put(name, argument.substring(sign + 1).strip()) != null) {
        throw new IllegalArgumentException("(" + text + ") gives an argument twice");
      }
    }
    return arguments;
  }

  /** Reads such as {@code 1x28x28}. */
  static int[] sizes(String text) {
    if (!SIZES.matcher(text.strip()).matches()) {
      throw new IllegalArgumentException("'" + text + "' is not a size such as 3 or 1x28x28");
    }
    return Arrays.stream(text.strip().split("x", -1)).mapToInt(Integer::parseInt).toArray();
  }

  /** The activation that this step names, if it names one. */
  Optional<Activation> activation() {
    return Arrays.stream(Activation.Kind.values())
        .filter(kind -> kind.label().equals(name))
        .findFirst()
        .map(
            kind ->
                new Activation(kind, allowing(BARE).number(BARE, Activation.of(kind).factor())));
  }

  /** This step, unless it has another argument than these. */
  Step allowing(String... known) {
    for (String argument : arguments.keySet()) {
      if (!List.of(known).contains(argument)) {
        throw new IllegalArgumentException(
            name
                + " has no argument "
                + (argument.equals(BARE) ? "without a name" : "'" + argument + "'"));
      }
    }
    return this;
  }

  String text(String argument, String fallback) {
    return arguments.getOrDefault(argument, fallback);
  }

  double number(String argument, double fallback) {
    String text = text(argument, Double.toString(fallback));
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(name + " needs a number, not '" + text + "'", e);
    }
  }
}
