package io.kindred.storage.checkpoint.tensorflow;

import io.kindred.storage.checkpoint.binary.ByteReader;

/** Unpacks a Snappy block: literal bytes, and copies of what was written before. */
final class Snappy {
  private Snappy() {}

  /** Unpacks what follows the block's length. */
  static byte[] unpack(ByteReader in, int length) {
    byte[] out = new byte[length];
    for (int done = 0; done < length; ) {
      int tag = in.u8();
      int kind = tag & 3;
      int high = tag >> 2;
      long count =
          kind == 1 ? 4 + (high & 7) : 1 + (kind == 0 && high >= 60 ? number(in, high - 59) : high);
      long back =
          switch (kind) {
            case 0 -> 0;
            case 1 -> (tag >> 5) * 256L + in.u8();
            default -> number(in, kind == 2 ? 2 : 4);
          };
      if (count > length - done || back > done || (kind != 0 && back == 0)) {
        throw in.error(
            "damaged: a compressed block of the index is invalid at its byte " + in.position());
      }
      for (long end = done + count; done < end; done++) {
        out[done] = kind == 0 ? (byte) in.u8() : out[done - (int) back];
      }
    }
    return out;
  }

  private static long number(ByteReader in, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (long) in.u8() << (8 * i);
    }
    return value;
  }
}
