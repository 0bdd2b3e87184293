package io.kindred.embedders.tensor.simd;

import io.kindred.embedders.tensor.Buffer;

/** The first {@code size} values of an array. */
record Floats(float[] values, int size) implements Buffer {
  static float[] of(Buffer buffer) {
    return ((Floats) buffer).values;
  }
}
