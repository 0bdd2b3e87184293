package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;

/** A matrix of codes whose bits run down the columns of a matrix of 32-bit words, low bit first. */
final class ColumnCodeTensor extends ComputedTensor {
  private final Bytes data;
  private final long columns;
  private final int bits;
  private final int codeOfZero;

  ColumnCodeTensor(StoredTensor words, long rows, long columns, int bits, int codeOfZero) {
    super(words.name(), new long[] {rows, columns}, words.dtype());
    this.data = CodeTensor.bytesOf(words);
    this.columns = columns;
    this.bits = bits;
    this.codeOfZero = codeOfZero;
    PackingException.require(
        data.length() == (rows * bits + 31) / 32 * columns * Integer.BYTES,
        "its codes do not fill its shape");
  }

  @Override
  protected void compute(long from, float[] into, int offset, int length) {
    for (int done = 0; done < length; ) {
      long column = (from + done) % columns;
      int count = (int) Math.min(Math.min(length - done, Bytes.MAX_WINDOW / 4), columns - column);
      try {
        readRow((from + done) / columns * bits, column, into, offset + done, count);
      } catch (InternalError e) {
        throw data.shrank(e);
      }
      done += count;
    }
  }

  private int[] words(long row, long column, int count) {
    int[] words = new int[count];
    data.window(4 * (row * columns + column), 4 * count).asIntBuffer().get(words);
    return words;
  }

  private void readRow(long bit, long column, float[] into, int offset, int count) {
    int shift = (int) (bit % 32);
    int mask = (1 << bits) - 1;
    int[] low = words(bit / 32, column, count);
    if (shift + bits <= 32) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = ((low[i] >>> shift) & mask) - codeOfZero;
      }
      return;
    }
    int[] high = words(bit / 32 + 1, column, count);
    for (int i = 0; i < count; i++) {
      int code = (low[i] >>> shift) | (high[i] << (32 - shift));
      into[offset + i] = (code & mask) - codeOfZero;
    }
  }
}
