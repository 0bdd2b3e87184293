package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.checkpoint.StoredTensor;
import java.nio.ByteBuffer;
import java.util.Objects;

/** A tensor whose values are packed in blocks, and unpacked as they are read. */
public final class BlockTensor implements StoredTensor {
  private static final int WIDENED_AT_ONCE = 4096;

  private final TensorHeader header;
  private final BlockType type;
  private final Bytes data;

  /** The tensor at the start of {@code data}. */
  public BlockTensor(TensorHeader header, BlockType type, Bytes data) {
    this.header = header;
    this.type = type;
    this.data = data.slice(0, type.bytesFor(header.size()), header.what());
  }

  @Override
  public String name() {
    return header.name();
  }

  @Override
  public long[] shape() {
    return header.shape().clone();
  }

  @Override
  public Kind kind() {
    return type.kind();
  }

  @Override
  public String dtype() {
    return type.dtype();
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    Objects.checkFromIndexSize(from, length, header.size());
    try {
      unpack(from, into, offset, length);
    } catch (InternalError e) {
      throw data.shrank(e);
    }
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    widen(this, from, into, offset, length);
  }

  /** Reads doubles from a tensor whose values are exact as floats. */
  public static void widen(StoredTensor tensor, long from, double[] into, int offset, int length) {
    float[] narrow = new float[Math.min(length, WIDENED_AT_ONCE)];
    for (int done = 0; done < length; done += narrow.length) {
      int count = Math.min(narrow.length, length - done);
      tensor.read(from + done, narrow, 0, count);
      for (int i = 0; i < count; i++) {
        into[offset + done + i] = narrow[i];
      }
    }
  }

  private void unpack(long from, float[] into, int offset, int length) {
    int values = type.values();
    for (int done = 0; done < length; ) {
      long address = (from + done) / values * type.bytes();
      int skipped = (int) ((from + done) % values);
      int whole = Math.min((length - done) / values, Bytes.MAX_WINDOW / type.bytes());
      if (skipped == 0 && whole > 0) {
        ByteBuffer blocks = data.window(address, whole * type.bytes());
        for (int block = 0; block < whole; block++, done += values) {
          type.decoder().decode(blocks, block * type.bytes(), into, offset + done);
        }
      } else {
        float[] block = new float[values];
        type.decoder().decode(data.window(address, type.bytes()), 0, block, 0);
        int count = Math.min(values - skipped, length - done);
        System.arraycopy(block, skipped, into, offset + done, count);
        done += count;
      }
    }
  }
}
