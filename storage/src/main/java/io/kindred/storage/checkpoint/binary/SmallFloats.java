package io.kindred.storage.checkpoint.binary;

/** Conversions for floating-point types narrower than 32 bits. */
public final class SmallFloats {
  static final float[] F16 = table(5, 10, 15);
  static final float[] E5M2 = table(5, 2, 15);
  static final float[] E4M3 = table(4, 3, 7);
  static final float[] E5M2_FNUZ = table(5, 2, 16);
  static final float[] E4M3_FNUZ = table(4, 3, 8);
  static final float[] E2M1 = table(2, 1, 1);

  static {
    reserveTopExponent(F16, 10);
    reserveTopExponent(E5M2, 2);
    E4M3[0x7f] = Float.NaN;
    E4M3[0xff] = Float.NaN;
    E5M2_FNUZ[0x80] = Float.NaN;
    E4M3_FNUZ[0x80] = Float.NaN;
  }

  private SmallFloats() {}

  /** The value of an IEEE half-precision number. */
  public static float fromF16(short bits) {
    return F16[bits & 0xffff];
  }

  /** The nearest half-precision number, ties to even. */
  public static short toF16(float value) {
    int sign = (Float.floatToRawIntBits(value) >>> 16) & 0x8000;
    if (Float.isNaN(value)) {
      return 0x7e00;
    }
    float magnitude = Math.abs(value);
    if (magnitude >= 65520f) {
      return (short) (sign | 0x7c00);
    }
    int exponent = Math.max(Math.getExponent(magnitude), -14);
    // The leading one, and any carry from rounding, add themselves to the exponent field.
    int significand = (int) Math.rint(Math.scalb(magnitude, 10 - exponent));
    return (short) (sign | (((exponent + 14) << 10) + significand));
  }

  /** The value of the low four bits as an E2M1 number. */
  public static float fromE2m1(int bits) {
    return E2M1[bits & 15];
  }

  /** The value of the low eight bits as an E4M3 number. */
  public static float fromE4m3(int bits) {
    return E4M3[bits & 0xff];
  }

  /** The value of a bfloat16 number. */
  public static float fromBf16(short bits) {
    return Float.intBitsToFloat(bits << 16);
  }

  /** The nearest bfloat16 number, ties to even. */
  public static short toBf16(float value) {
    int bits = Float.floatToIntBits(value);
    return (short) ((bits + 0x7fff + ((bits >>> 16) & 1)) >>> 16);
  }

  private static float[] table(int exponentBits, int fractionBits, int bias) {
    int positives = 1 << (exponentBits + fractionBits);
    float[] values = new float[2 * positives];
    for (int bits = 0; bits < positives; bits++) {
      int exponent = bits >> fractionBits;
      int fraction = bits & ((1 << fractionBits) - 1);
      int significand = exponent == 0 ? fraction : fraction | (1 << fractionBits);
      values[bits] = Math.scalb((float) significand, Math.max(exponent, 1) - bias - fractionBits);
      values[positives + bits] = -values[bits];
    }
    return values;
  }

  /** IEEE types keep their largest exponent for infinity and NaN. */
  private static void reserveTopExponent(float[] values, int fractionBits) {
    int positives = values.length / 2;
    int infinity = positives - (1 << fractionBits);
    for (int bits = infinity; bits < positives; bits++) {
      values[bits] = bits == infinity ? Float.POSITIVE_INFINITY : Float.NaN;
      values[positives + bits] = -values[bits];
    }
  }
}
