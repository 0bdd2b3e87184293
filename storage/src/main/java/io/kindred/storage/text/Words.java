package io.kindred.storage.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** Trimming, splitting and comparing of what people type. */
public final class Words {
  private static final int QUOTED_LENGTH = 60;

  private Words() {}

  /** White space, with the no-break and zero-width kinds that pasting leaves behind. */
  public static boolean isSpace(int c) {
    if (c < 0x80) {
      return c == ' ' || (c >= '\t' && c <= '\r');
    }
    return Character.isSpaceChar(c) || c == 0x200B || c == 0x85;
  }

  /** Trims the text and composes its accents, so that names that look equal are equal. */
  public static String clean(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    String trimmed = text.substring(start, end);
    for (int i = 0; i < trimmed.length(); i++) {
      if (trimmed.charAt(i) >= 0x300) {
        return Normalizer.normalize(trimmed, Normalizer.Form.NFC);
      }
    }
    return trimmed;
  }

  /** The position of the first space at or after {@code from}, else the length. */
  public static int endOfWord(String text, int from) {
    int end = from;
    while (end < text.length() && !isSpace(text.charAt(end))) {
      end++;
    }
    return end;
  }

  /** Splits at runs of spaces into at most {@code most} words; the last takes what remains. */
  public static List<String> split(String text, int most) {
    List<String> words = new ArrayList<>();
    int start = 0;
    while (start < text.length()) {
      if (isSpace(text.charAt(start))) {
        start++;
      } else {
        int end = words.size() + 1 == most ? text.length() : endOfWord(text, start);
        words.add(clean(text.substring(start, end)));
        start = end;
      }
    }
    return words;
  }

  /** A name's letters and digits in lower case: {@code Compound ID} equals {@code compound_id}. */
  public static String key(String name) {
    StringBuilder key = new StringBuilder(name.length());
    String cleaned = clean(name);
    for (int i = 0; i < cleaned.length(); i++) {
      if (Character.isLetterOrDigit(cleaned.charAt(i))) {
        key.append(Character.toLowerCase(cleaned.charAt(i)));
      }
    }
    return key.toString();
  }

  /** Whether a cleaned line is a remark of the kinds that line formats allow. */
  public static boolean isComment(String line) {
    return line.startsWith("#") || line.startsWith("%") || line.startsWith("//") || isFence(line);
  }

  /** Whether the line is one of the two that Markdown puts around pasted text. */
  public static boolean isFence(String line) {
    return line.startsWith("```");
  }

  /** Whether the text is one or more of the digits 0 to 9. */
  public static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** The text in quotes for a message: shortened, and without control characters. */
  public static String quote(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }
}
