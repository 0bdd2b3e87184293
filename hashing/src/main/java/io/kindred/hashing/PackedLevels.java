package io.kindred.hashing;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Arithmetic on eight levels in one {@code long}. A level's spare eighth bit stops borrows. */
final class PackedLevels {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long SPARE_BITS = 0x8080808080808080L;
  private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;

  private PackedLevels() {}

  /** The eight levels from {@code offset} on, the first in the lowest byte. */
  static long read(byte[] levels, int offset) {
    return (long) WORDS.get(levels, offset);
  }

  /** {@code max(minuend - subtrahend, 0)} in each byte. */
  static long excess(long minuend, long subtrahend) {
    long difference = (minuend | SPARE_BITS) - subtrahend;
    long noBorrow = difference & SPARE_BITS;
    return difference & (noBorrow - (noBorrow >>> 7));
  }

  /** The sum of the eight levels. */
  static long sum(long word) {
    long pairs = (word + (word >>> Byte.SIZE)) & EVEN_BYTES;
    return (pairs * 0x0001000100010001L) >>> 48;
  }
}
