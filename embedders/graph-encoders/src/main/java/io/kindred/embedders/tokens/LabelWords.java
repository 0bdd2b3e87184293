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

  private static boolean continues(int first, int next) {
    return Character.isDigit(first)
        ? Character.isDigit(next)
        : Character.isLetter(first) && Character.isLetter(next) && !Character.isIdeographic(first);
  }
}
