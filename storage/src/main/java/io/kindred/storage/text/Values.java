package io.kindred.storage.text;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Types a value that a file gives as text. */
public final class Values {
  private static final int LONG_DIGITS = 18;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:(?:0|[1-9]\\d*+)(?:\\.\\d*+)?+|\\.\\d++)(?:[eE][+-]?+\\d{1,3}+)?+");

  private Values() {}

  /** A number or a boolean if the text spells one, else the text. */
  public static Object typed(String text) {
    Object value = number(text);
    if (value == null) {
      value = truth(text);
    }
    return value == null ? text : value;
  }

  /**
   * The {@link Long} or {@link Double} that the text spells with a decimal point, or null. Codes
   * are no numbers: {@code 007} would lose its zeros, and a whole number past 18 digits its end.
   */
  public static @Nullable Number number(String text) {
    if (!DECIMAL.matcher(text).matches()) {
      return null;
    }
    String digits = text.charAt(0) == '-' || text.charAt(0) == '+' ? text.substring(1) : text;
    if (Words.isDigits(digits)) {
      return digits.length() <= LONG_DIGITS ? Long.valueOf(text) : null;
    }
    double value = Double.parseDouble(text);
    return Double.isFinite(value) ? value : null;
  }

  /** The boolean that the text spells in any letter case, or null. */
  public static @Nullable Boolean truth(String text) {
    boolean spelled = text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
    return spelled ? Boolean.valueOf(text) : null;
  }

  /** One spelling for each number, so that 1, 1.0 and 1e0 are one label. Other text stays. */
  public static String canonicalNumber(String text) {
    Number number = Words.isDigits(text) ? null : number(text);
    if (number == null) {
      return text;
    }
    return new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
  }
}
