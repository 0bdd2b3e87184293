package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.binary.SmallFloats;

/** Tables of what codes stand for. A table for codes of n bits has 2^n entries. */
public final class Levels {
  private Levels() {}

  /** Each code's own number, less an offset. */
  public static float[] integers(int bits, int offset) {
    float[] levels = new float[1 << bits];
    for (int code = 0; code < levels.length; code++) {
      levels[code] = code - offset;
    }
    return levels;
  }

  /** Four-bit floats. */
  static float[] e2m1() {
    float[] levels = new float[16];
    for (int code = 0; code < levels.length; code++) {
      levels[code] = SmallFloats.fromE2m1(code);
    }
    return levels;
  }

  /** The NormalFloat levels of "QLoRA: Efficient Finetuning of Quantized LLMs", appendix E. */
  public static float[] nf4() {
    return new float[] {
      -1f, -0.6961928f, -0.52507305f, -0.3949175f, -0.28444138f, -0.18477343f, -0.091050036f, 0f,
      0.0795803f, 0.1609302f, 0.2461123f, 0.33791524f, 0.44070983f, 0.562617f, 0.72295684f, 1f
    };
  }
}
