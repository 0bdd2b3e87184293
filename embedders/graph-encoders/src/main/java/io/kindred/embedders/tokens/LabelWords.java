package io.kindred.embedders.tokens;

import io.kindred.storage.SplitMix64;
import java.util.stream.LongStream;

/** Splits a label into words: runs of letters, runs of digits, and single signs. */
final class LabelWords {
  /** A label with more words is free text, which is seldom the same twice. */
  static final int MOST_IN_A_NAME = 4;

  private LabelWords() {}

  /** A hash of each word, whatever its case. */
  static long[] of(String label) {
    LongStream.Builder words = LongStream.builder();
    for (int at = 0; at < label.length(); ) {
      int first = label.codePointAt(at);
      long hash = 0;
      int next = first;
      do {
        hash = 31 * hash + Character.toLowerCase(next);
        at += Character.charCount(next);
        next = at < label.length() ? label.codePointAt(at) : ' ';
      } while (continues(first, next));
      if (!Character.isWhitespace(first) && first != '_') {
        words.add(SplitMix64.mix(hash));
      }
    }
    return words.build().toArray();
  }

  /**
   * The same for free text such as code. A name stays whole, but loses the numbers that a compiler
   * gives it anew in each build: {@code n_7}, {@code tmp.8_2} and {@code %12} are n, tmp and %.
   */
  static long[] ofText(String label) {
    LongStream.Builder words = LongStream.builder();
    for (int at = 0, end; at < label.length(); at = end) {
      end = endOfWord(label, at);
      if (!Character.isWhitespace(label.charAt(at))) {
        long hash = 0;
        for (int i = at, stem = endOfStem(label, at, end); i < stem; i++) {
          hash = 31 * hash + Character.toLowerCase(label.charAt(i));
        }
        words.add(SplitMix64.mix(hash));
      }
    }
    return words.build().toArray();
  }

  private static int endOfWord(String text, int start) {
    int first = text.codePointAt(start);
    int end = start + Character.charCount(first);
    while (end < text.length() && (first == '%' || isInName(first))) {
      int next = text.codePointAt(end);
      boolean point =
          next == '.' && end + 1 < text.length() && Character.isDigit(text.charAt(end + 1));
      if (!point && !isInName(next)) {
        break;
      }
      end += Character.charCount(next);
    }
    return end;
  }

  private static boolean isInName(int c) {
    return c == '_' || (Character.isLetterOrDigit(c) && !Character.isIdeographic(c));
  }

  private static int endOfStem(String text, int start, int end) {
    int stem = end;
    while (!Character.isDigit(text.charAt(start))) {
      int digits = stem;
      while (digits > start && Character.isDigit(text.charAt(digits - 1))) {
        digits--;
      }
      if (digits == stem || digits == start) {
        break;
      } else if (text.charAt(digits - 1) != '_' && text.charAt(digits - 1) != '.') {
        return text.charAt(start) == '%' ? digits : stem;
      }
      stem = digits - 1;
    }
    return stem;
  }

  private static boolean continues(int first, int next) {
    return Character.isDigit(first)
        ? Character.isDigit(next)
        : Character.isLetter(first) && Character.isLetter(next) && !Character.isIdeographic(first);
  }
}
