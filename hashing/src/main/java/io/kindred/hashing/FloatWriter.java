package io.kindred.hashing;

import java.nio.FloatBuffer;
import java.util.Arrays;

/**
 * Lays hash functions out as floats, which is what an encoder file holds. An array is its length
 * and then its values.
 */
final class FloatWriter {
  /** Floats hold every whole number up to this one exactly. */
  static final int LARGEST_INTEGER = 1 << 24;

  private FloatBuffer buffer = FloatBuffer.allocate(64);

  FloatWriter number(float value) {
    reserve(1).put(value);
    return this;
  }

  FloatWriter integer(int value) {
    if (value < 0 || value > LARGEST_INTEGER) {
      throw new IllegalArgumentException("cannot store " + value + " as a float");
    }
    return number((float) value);
  }

  FloatWriter array(float[] values) {
    integer(values.length).reserve(values.length).put(values);
    return this;
  }

  FloatWriter array(int[] values) {
    integer(values.length);
    Arrays.stream(values).forEach(this::integer);
    return this;
  }

  float[] toArray() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private FloatBuffer reserve(int count) {
    if (buffer.remaining() < count) {
      buffer = FloatBuffer.allocate(2 * (buffer.position() + count)).put(buffer.flip());
    }
    return buffer;
  }
}
