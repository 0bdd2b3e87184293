package io.kindred.hashing;

import java.util.Arrays;

/** Reads what a {@link FloatWriter} wrote, or throws {@link IllegalArgumentException}. */
final class FloatReader {
  private final float[] stored;
  private int position;

  FloatReader(float[] stored) {
    this.stored = stored;
  }

  float number() {
    return stored[advance(1)];
  }

  int integer() {
    return toInteger(number());
  }

  float[] array() {
    int length = integer();
    int start = advance(length);
    return Arrays.copyOfRange(stored, start, start + length);
  }

  int[] integers() {
    float[] values = array();
    int[] integers = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      integers[i] = toInteger(values[i]);
    }
    return integers;
  }

  private int advance(int count) {
    if (count > stored.length - position) {
      throw new IllegalArgumentException("its hash functions are cut short");
    }
    position += count;
    return position - count;
  }

  private static int toInteger(float value) {
    int integer = (int) value;
    if ((float) integer != value || integer < 0 || integer > FloatWriter.LARGEST_INTEGER) {
      throw new IllegalArgumentException("its hash functions hold " + value + " for a count");
    }
    return integer;
  }
}
