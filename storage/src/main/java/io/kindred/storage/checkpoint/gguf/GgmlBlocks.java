package io.kindred.storage.checkpoint.gguf;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockType;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * ggml's quantised blocks. Each decoder's comment lists the block's fields with their bytes; {@code
 * d} and {@code min} are half-precision numbers. The K types split 256 values into groups, each
 * with a small scale of its own that multiplies {@code d}.
 */
final class GgmlBlocks {
  /** The types by their number in {@code enum ggml_type}. */
  static final Map<Long, BlockType> BY_CODE =
      Map.ofEntries(
          Map.entry(2L, small("q4_0", 18, GgmlBlocks::q40)),
          Map.entry(3L, small("q4_1", 20, GgmlBlocks::q41)),
          Map.entry(6L, small("q5_0", 22, GgmlBlocks::q50)),
          Map.entry(7L, small("q5_1", 24, GgmlBlocks::q51)),
          Map.entry(8L, small("q8_0", 34, GgmlBlocks::q80)),
          Map.entry(10L, large("q2_k", 84, GgmlBlocks::q2k)),
          Map.entry(11L, large("q3_k", 110, GgmlBlocks::q3k)),
          Map.entry(12L, large("q4_k", 144, GgmlBlocks::q4k)),
          Map.entry(13L, large("q5_k", 176, GgmlBlocks::q5k)),
          Map.entry(14L, large("q6_k", 210, GgmlBlocks::q6k)),
          Map.entry(20L, small("iq4_nl", 18, GgmlBlocks::iq4nl)),
          Map.entry(23L, large("iq4_xs", 136, GgmlBlocks::iq4xs)),
          Map.entry(16L, large("iq2_xxs", 66, CodebookBlocks::iq2xxs)),
          Map.entry(17L, large("iq2_xs", 74, CodebookBlocks::iq2xs)),
          Map.entry(22L, large("iq2_s", 82, CodebookBlocks::iq2s)),
          Map.entry(18L, large("iq3_xxs", 98, CodebookBlocks::iq3xxs)),
          Map.entry(21L, large("iq3_s", 110, CodebookBlocks::iq3s)),
          Map.entry(19L, large("iq1_s", 50, CodebookBlocks::iq1s)),
          Map.entry(29L, large("iq1_m", 56, CodebookBlocks::iq1m)),
          Map.entry(34L, large("tq1_0", 54, GgmlBlocks::tq10)),
          Map.entry(35L, large("tq2_0", 66, GgmlBlocks::tq20)),
          Map.entry(39L, small("mxfp4", 17, GgmlBlocks::mxfp4)),
          Map.entry(
              40L, new BlockType("q4_nvfp4", StoredTensor.Kind.FLOAT, 64, 36, GgmlBlocks::nvfp4)),
          Map.entry(41L, new BlockType("q1_0", StoredTensor.Kind.FLOAT, 128, 18, GgmlBlocks::q10)),
          Map.entry(42L, new BlockType("q2_0", StoredTensor.Kind.FLOAT, 64, 18, GgmlBlocks::q20)));

  private static final int SMALL = 32;
  private static final int LARGE = 256;

  /** What the 16 codes of the non-linear types stand for. */
  private static final int[] LEVELS = {
    -127, -104, -83, -65, -49, -35, -22, -10, 1, 13, 25, 38, 53, 69, 89, 113
  };

  private GgmlBlocks() {}

  private static BlockType small(String dtype, int bytes, BlockType.Decoder decoder) {
    return new BlockType(dtype, StoredTensor.Kind.FLOAT, SMALL, bytes, decoder);
  }

  private static BlockType large(String dtype, int bytes, BlockType.Decoder decoder) {
    return new BlockType(dtype, StoredTensor.Kind.FLOAT, LARGE, bytes, decoder);
  }

  // d 2, codes 16
  private static void q40(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = d * (nibble(in, at + 2, 16, i) - 8);
    }
  }

  // d 2, min 2, codes 16
  private static void q41(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    float min = half(in, at + 2);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = d * nibble(in, at + 4, 16, i) + min;
    }
  }

  // d 2, fifth bits 4, codes 16
  private static void q50(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = d * (fiveBits(in, at + 2, i) - 16);
    }
  }

  // d 2, min 2, fifth bits 4, codes 16
  private static void q51(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    float min = half(in, at + 2);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = d * fiveBits(in, at + 4, i) + min;
    }
  }

  // d 2, signed codes 32
  private static void q80(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = d * in.get(at + 2 + i);
    }
  }

  // scales and minima 16, codes 64, d 2, min 2
  private static void q2k(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 16; group++) {
      float scale = half(in, at + 80) * nibble(in, at, 16, group);
      float min = half(in, at + 82) * nibble(in, at, 16, group + 16);
      for (int i = 16 * group; i < 16 * group + 16; i++) {
        out[offset + i] = scale * twoBits(in, at + 16, 32, i) - min;
      }
    }
  }

  // third bits 32, codes 64, low bits of scales 8, their high bits 4, d 2
  private static void q3k(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 16; group++) {
      int sixBits = nibble(in, at + 96, 8, group) | (twoBits(in, at + 104, 4, group) << 4);
      float scale = half(in, at + 108) * (sixBits - 32);
      for (int i = 16 * group; i < 16 * group + 16; i++) {
        out[offset + i] = scale * ((twoBits(in, at + 32, 32, i) | (bit(in, at, i) << 2)) - 4);
      }
    }
  }

  // d 2, min 2, scales and minima 12, codes 128
  private static void q4k(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 8; group++) {
      float scale = half(in, at) * groupFactor(in, at + 4, group, 0);
      float min = half(in, at + 2) * groupFactor(in, at + 4, group, 4);
      for (int i = 32 * group; i < 32 * group + 32; i++) {
        out[offset + i] = scale * nibble(in, at + 16, 32, i) - min;
      }
    }
  }

  // d 2, min 2, scales and minima 12, fifth bits 32, codes 128
  private static void q5k(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 8; group++) {
      float scale = half(in, at) * groupFactor(in, at + 4, group, 0);
      float min = half(in, at + 2) * groupFactor(in, at + 4, group, 4);
      for (int i = 32 * group; i < 32 * group + 32; i++) {
        out[offset + i] = scale * (nibble(in, at + 48, 32, i) | (bit(in, at + 16, i) << 4)) - min;
      }
    }
  }

  // low bits 128, high bits 64, signed scales 16, d 2
  private static void q6k(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 16; group++) {
      float scale = half(in, at + 208) * in.get(at + 192 + group);
      for (int i = 16 * group; i < 16 * group + 16; i++) {
        int code = nibble(in, at, 64, i) | (twoBits(in, at + 128, 32, i) << 4);
        out[offset + i] = scale * (code - 32);
      }
    }
  }

  // d 2, codes 16
  private static void iq4nl(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = d * LEVELS[nibble(in, at + 2, 16, i)];
    }
  }

  // d 2, high bits of scales 2, their low bits 4, codes 128
  private static void iq4xs(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 8; group++) {
      int sixBits = nibble(in, at + 4, 1, group) | (twoBits(in, at + 2, 1, group) << 4);
      float scale = half(in, at) * (sixBits - 32);
      for (int i = 32 * group; i < 32 * group + 32; i++) {
        out[offset + i] = scale * LEVELS[nibble(in, at + 8, 16, i)];
      }
    }
  }

  // codes in base three: five to a byte in runs of 32 and 16 bytes, four to a byte 4; d 2
  private static void tq10(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at + 52);
    ternary(in, at, 32, 5, d, out, offset);
    ternary(in, at + 32, 16, 5, d, out, offset + 160);
    ternary(in, at + 48, 4, 4, d, out, offset + 240);
  }

  /** A byte is a fraction of 256, so tripling it carries its next digit out. */
  private static void ternary(
      ByteBuffer in, int at, int run, int digits, float d, float[] out, int offset) {
    for (int i = 0; i < run; i++) {
      int fraction = in.get(at + i);
      for (int digit = 0; digit < digits; digit++) {
        fraction = 3 * (fraction & 0xff);
        out[offset + digit * run + i] = d * ((fraction >> 8) - 1);
      }
    }
  }

  // codes 64, d 2
  private static void tq20(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at + 64);
    for (int i = 0; i < LARGE; i++) {
      out[offset + i] = d * (twoBits(in, at, 32, i) - 1);
    }
  }

  // exponent 1, four-bit floats 16
  private static void mxfp4(ByteBuffer in, int at, float[] out, int offset) {
    float halfScale = Math.scalb(1f, (in.get(at) & 0xff) - 128);
    for (int i = 0; i < SMALL; i++) {
      out[offset + i] = 2 * SmallFloats.fromE2m1(nibble(in, at + 1, 16, i)) * halfScale;
    }
  }

  // E4M3 scales without a sign 4, four-bit floats 32
  private static void nvfp4(ByteBuffer in, int at, float[] out, int offset) {
    for (int group = 0; group < 4; group++) {
      int bits = in.get(at + group) & 0x7f;
      float scale = bits == 0x7f ? 0 : SmallFloats.fromE4m3(bits);
      for (int i = 16 * group; i < 16 * group + 16; i++) {
        out[offset + i] = scale * SmallFloats.fromE2m1(nibble(in, at + 4, 8, i));
      }
    }
  }

  // d 2, signs 16
  private static void q10(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    for (int i = 0; i < 128; i++) {
      out[offset + i] = d * (2 * ((in.get(at + 2 + i / 8) >> (i % 8)) & 1) - 1);
    }
  }

  // d 2, codes 16
  private static void q20(ByteBuffer in, int at, float[] out, int offset) {
    float d = half(in, at);
    for (int i = 0; i < 64; i++) {
      out[offset + i] = d * (twoBits(in, at + 2, 1, i) - 1);
    }
  }

  static float half(ByteBuffer in, int at) {
    return SmallFloats.fromF16(in.getShort(at));
  }

  /** Codes fill the low bits of {@code run} bytes, then their higher bits, then the next run. */
  static int nibble(ByteBuffer in, int at, int run, int index) {
    return (in.get(at + index / (2 * run) * run + index % run) >> (index / run % 2 * 4)) & 15;
  }

  static int twoBits(ByteBuffer in, int at, int run, int index) {
    return (in.get(at + index / (4 * run) * run + index % run) >> (index / run % 4 * 2)) & 3;
  }

  private static int bit(ByteBuffer in, int at, int index) {
    return (in.get(at + index % 32) >> (index / 32)) & 1;
  }

  private static int fiveBits(ByteBuffer in, int at, int index) {
    return nibble(in, at + 4, 16, index) | (((in.getInt(at) >>> index) & 1) << 4);
  }

  /**
   * A six-bit scale ({@code lane} 0) or minimum ({@code lane} 4). The first four groups have a byte
   * each; the others have half of one of the last four bytes, and the first four's spare bits.
   */
  private static int groupFactor(ByteBuffer in, int at, int group, int lane) {
    int first = in.get(at + lane + group % 4);
    if (group < 4) {
      return first & 63;
    }
    return ((in.get(at + 4 + group) >> lane) & 15) | (((first >> 6) & 3) << 4);
  }
}
