package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import java.util.Optional;

/** Codes of up to eight bits, read as their levels. Each row is a stream of bits, low bit first. */
public final class CodeTensor extends ComputedTensor {
  /** Where each of eight neighbouring codes lies among them. */
  public enum Order {
    LOW_FIRST(0x76543210),
    HIGH_FIRST(0x67452301),
    /** AWQ's: the even codes, then the odd ones. */
    INTERLEAVED(0x73625140);

    private final int slots;

    Order(int slots) {
      this.slots = slots;
    }

    int slot(int index) {
      return (index & ~7) | ((slots >> (4 * (index & 7))) & 7);
    }
  }

  private static final int AT_ONCE = 1 << 14;

  private final Bytes data;
  private final long columns;
  private final long rowBytes;
  private final float[] levels;
  private final int bits;
  private final Order order;

  /** Reads the bytes of {@code stored}, which are shared evenly among the rows of this shape. */
  public CodeTensor(StoredTensor stored, long[] shape, float[] levels, Order order) {
    super(stored.name(), shape, stored.dtype());
    this.data = bytesOf(stored);
    this.levels = levels;
    this.bits = Integer.numberOfTrailingZeros(levels.length);
    this.order = order;
    PackingException.require(shape.length > 0 && size() > 0, "its codes have no shape");
    this.columns = shape[shape.length - 1];
    long rows = size() / columns;
    this.rowBytes = data.length() / rows;
    PackingException.require(
        data.length() % rows == 0 && columns <= rowBytes * 8 / bits,
        "its codes do not fill its shape");
  }

  static Bytes bytesOf(StoredTensor stored) {
    return (stored instanceof DenseTensor dense ? dense.contiguousBytes() : Optional.<Bytes>empty())
        .orElseThrow(() -> new PackingException("its codes are not stored in one piece"));
  }

  @Override
  protected void compute(long from, float[] into, int offset, int length) {
    for (int done = 0; done < length; ) {
      long column = (from + done) % columns;
      int count = (int) Math.min(Math.min(length - done, AT_ONCE), columns - column);
      // Eight codes start on a byte, whatever their width. The spare byte lets any code span two.
      int skipped = (int) (column % 8);
      long start = column / 8 * bits;
      byte[] codes = new byte[(skipped + count + 7) / 8 * bits + 1];
      int present = (int) Math.min(codes.length - 1, rowBytes - start);
      try {
        data.window((from + done) / columns * rowBytes + start, present).get(codes, 0, present);
      } catch (InternalError e) {
        throw data.shrank(e);
      }
      decode(codes, skipped, into, offset + done, count);
      done += count;
    }
  }

  private void decode(byte[] codes, int skipped, float[] into, int offset, int count) {
    int done = 0;
    if (bits == 4 && skipped == 0) {
      for (; done + 8 <= count; done += 8) {
        int at = done / 2;
        int word =
            (codes[at] & 0xff)
                | (codes[at + 1] & 0xff) << 8
                | (codes[at + 2] & 0xff) << 16
                | codes[at + 3] << 24;
        for (int i = 0; i < 8; i++) {
          into[offset + done + i] = levels[(word >> (4 * order.slot(i))) & 15];
        }
      }
    }
    for (; done < count; done++) {
      int bit = order.slot(skipped + done) * bits;
      int pair = (codes[bit >> 3] & 0xff) | codes[(bit >> 3) + 1] << 8;
      into[offset + done] = levels[(pair >> (bit & 7)) & (levels.length - 1)];
    }
  }
}
