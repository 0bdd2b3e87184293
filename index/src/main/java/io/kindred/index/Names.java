package io.kindred.index;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Finds an enum constant by the name that users type. */
public final class Names {
  private Names() {}

  /** The constant whose {@code toString} is this text, in any letter case. */
  public static <E extends Enum<E>> E parse(Class<E> type, String what, String text) {
    for (E constant : type.getEnumConstants()) {
      if (constant.toString().equalsIgnoreCase(text.strip())) {
        return constant;
      }
    }
    String choices =
        Arrays.stream(type.getEnumConstants())
            .map(E::toString)
            .collect(Collectors.joining(", "))
            .toLowerCase(Locale.ROOT);
    throw new InvalidRequestException(
        "there is no " + what + " '" + text.strip() + "'; choose from " + choices);
  }
}
