package io.kindred.storage.checkpoint.gguf;

import static io.kindred.storage.checkpoint.gguf.GgmlBlocks.half;
import static io.kindred.storage.checkpoint.gguf.GgmlBlocks.nibble;
import static io.kindred.storage.checkpoint.gguf.GgmlBlocks.twoBits;

import io.kindred.storage.checkpoint.binary.SmallFloats;
import java.nio.ByteBuffer;

/**
 * The IQ types of one to three bits. A block is 32 octets of values, each an entry of a {@link
 * Codebook} or two; four octets are a group. Comments list the fields as {@link GgmlBlocks} does.
 */
final class CodebookBlocks {
  private static final int OCTETS = 32;

  private CodebookBlocks() {}

  // d 2; for each group: entries 4, then a word of signs (7 bits an octet) and scale (4 bits)
  static void iq2xxs(ByteBuffer in, int at, float[] out, int offset) {
    for (int octet = 0; octet < OCTETS; octet++) {
      int group = at + 2 + octet / 4 * 8;
      int word = in.getInt(group + 4);
      float scale = half(in, at) * odd(word >>> 28) / 8;
      Codebook.IQ2_XXS.signed(
          u8(in, group + octet % 4),
          evenSigns(word >> (octet % 4 * 7)),
          scale,
          out,
          offset + 8 * octet);
    }
  }

  // d 2, entries (9 bits) with signs (7 bits) 64, scales 8
  static void iq2xs(ByteBuffer in, int at, float[] out, int offset) {
    for (int octet = 0; octet < OCTETS; octet++) {
      int word = in.getShort(at + 2 + 2 * octet);
      float scale = half(in, at) * odd(nibble(in, at + 66, 1, octet / 2)) / 8;
      Codebook.IQ2_XS.signed(word & 511, evenSigns(word >> 9), scale, out, offset + 8 * octet);
    }
  }

  // d 2, low bits of entries 32, signs 32, high bits of entries 8, scales 8
  static void iq2s(ByteBuffer in, int at, float[] out, int offset) {
    for (int octet = 0; octet < OCTETS; octet++) {
      int entry = u8(in, at + 2 + octet) | twoBits(in, at + 66, 1, octet) << 8;
      float scale = half(in, at) * odd(nibble(in, at + 74, 1, octet / 2)) / 8;
      Codebook.IQ2_S.signed(entry, in.get(at + 34 + octet), scale, out, offset + 8 * octet);
    }
  }

  // d 2, entries 64, a word of signs and scale for each group 32
  static void iq3xxs(ByteBuffer in, int at, float[] out, int offset) {
    for (int quad = 0; quad < 2 * OCTETS; quad++) {
      int word = in.getInt(at + 66 + quad / 8 * 4);
      int signs = evenSigns(word >> (quad / 2 % 4 * 7)) >> (quad % 2 * 4);
      float scale = half(in, at) * odd(word >>> 28) / 4;
      Codebook.IQ3_XXS.signed(u8(in, at + 2 + quad), signs, scale, out, offset + 4 * quad);
    }
  }

  // d 2, low bits of entries 64, their ninth bits 8, signs 32, scales 4
  static void iq3s(ByteBuffer in, int at, float[] out, int offset) {
    for (int quad = 0; quad < 2 * OCTETS; quad++) {
      int entry = u8(in, at + 2 + quad) | ((in.get(at + 66 + quad / 8) >> (quad % 8)) & 1) << 8;
      float scale = half(in, at) * odd(nibble(in, at + 106, 1, quad / 8));
      Codebook.IQ3_S.signed(entry, nibble(in, at + 74, 1, quad), scale, out, offset + 4 * quad);
    }
  }

  // d 2, low bits of entries 32; for each group 2: high bits (3 an octet), scale (3), shift (1)
  static void iq1s(ByteBuffer in, int at, float[] out, int offset) {
    for (int octet = 0; octet < OCTETS; octet++) {
      int word = in.getShort(at + 34 + octet / 4 * 2);
      int entry = u8(in, at + 2 + octet) | ((word >> (octet % 4 * 3)) & 7) << 8;
      Codebook.IQ1_S.shifted(
          entry, word < 0, half(in, at) * odd((word >> 12) & 7), out, offset + 8 * octet);
    }
  }

  // low bits of entries 32, high bits with shifts 16, four words of scales (3 bits each) and of d
  static void iq1m(ByteBuffer in, int at, float[] out, int offset) {
    int bitsOfD = 0;
    for (int word = 0; word < 4; word++) {
      bitsOfD |= (u8(in, at + 49 + 2 * word) >> 4) << (4 * word);
    }
    float d = SmallFloats.fromF16((short) bitsOfD);
    for (int octet = 0; octet < OCTETS; octet++) {
      int high = nibble(in, at + 32, 1, octet);
      int scale = (in.getShort(at + 48 + octet / 8 * 2) >> (octet / 2 % 4 * 3)) & 7;
      Codebook.IQ1_S.shifted(
          u8(in, at + octet) | (high & 7) << 8, high >= 8, d * odd(scale), out, offset + 8 * octet);
    }
  }

  /** Seven signs are stored, and the eighth makes the number of negative values even. */
  private static int evenSigns(int stored) {
    return (stored & 127) | (Integer.bitCount(stored & 127) & 1) << 7;
  }

  private static int odd(int index) {
    return 2 * index + 1;
  }

  private static int u8(ByteBuffer in, int at) {
    return in.get(at) & 0xff;
  }
}
