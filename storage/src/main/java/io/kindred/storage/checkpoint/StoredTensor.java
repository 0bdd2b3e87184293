package io.kindred.storage.checkpoint;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;

/** One tensor of a checkpoint. Its values stay in the file until they are read. Thread-safe. */
@PublicApi(Tier.ADVANCED)
public interface StoredTensor {
  /** What the values are. */
  enum Kind {
    /** Real floating-point values, block-quantised ones included. */
    FLOAT,
    /** Whole numbers: counters, indices, or weights whose scale is another tensor. */
    INTEGER
  }

  /** The name in the file, with the keys of nested dictionaries joined by dots. */
  String name();

  /** The sizes, slowest axis first; empty for a scalar. */
  long[] shape();

  Kind kind();

  /**
   * The stored type, such as {@code f32}, {@code bf16}, {@code i8} or {@code q4_k}. That of a
   * packed weight gives its bits and its scheme, as {@code q4_gptq} does.
   */
  String dtype();

  /** Copies {@code length} values, from row-major position {@code from} on. */
  void read(long from, float[] into, int offset, int length);

  /** The same without rounding 64-bit values. */
  void read(long from, double[] into, int offset, int length);

  /** The number of values. */
  default long size() {
    return Arrays.stream(shape()).reduce(1, Math::multiplyExact);
  }

  /** All values in row-major order, for a tensor known to fit the heap. */
  default float[] toFloats() {
    float[] values = new float[Math.toIntExact(size())];
    read(0, values, 0, values.length);
    return values;
  }
}
