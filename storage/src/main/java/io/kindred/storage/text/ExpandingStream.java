package io.kindred.storage.text;

import java.io.IOException;
import java.io.InputStream;

/** Decompressed bytes, refused once they outgrow their source more than real data ever does. */
final class ExpandingStream extends InputStream {
  private static final int MOST_RATIO = 250;
  private static final long ALWAYS_ALLOWED_BYTES = 64L << 20;

  private final InputStream in;
  private long allowance;

  ExpandingStream(InputStream in, long compressedBytes) {
    this.in = in;
    this.allowance = allowance(compressedBytes);
  }

  static long allowance(long compressedBytes) {
    return Math.max(ALWAYS_ALLOWED_BYTES, compressedBytes * MOST_RATIO);
  }

  static IOException refusal() {
    return new IOException(
        "it expands to over " + MOST_RATIO + " times its size; unpack it first if that is right");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = in.read(buffer, offset, length);
    allowance -= Math.max(count, 0);
    if (allowance < 0) {
      throw refusal();
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
