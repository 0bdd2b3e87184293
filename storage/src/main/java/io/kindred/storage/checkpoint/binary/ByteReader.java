package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.InputException;
import java.io.InputStream;

/** Reads {@link Bytes} front to back, as fields or as a stream. Not thread-safe. */
public final class ByteReader extends InputStream {
  private final Bytes bytes;
  private long position;

  ByteReader(Bytes bytes) {
    this.bytes = bytes;
  }

  public long position() {
    return position;
  }

  public long remaining() {
    return bytes.length() - position;
  }

  /** The exception that reports a fault in this file. */
  public InputException error(String reason) {
    return bytes.error(reason);
  }

  /** The next bytes, not copied. If they are not all there, the message calls them {@code what}. */
  public Bytes take(long count, String what) {
    Bytes taken = bytes.slice(position, count, what);
    position += count;
    return taken;
  }

  public int u8() {
    return bytes.u8(advance(1));
  }

  public int u16() {
    return bytes.u16(advance(2));
  }

  public long u32() {
    return bytes.u32(advance(4));
  }

  public long i64() {
    return bytes.i64(advance(8));
  }

  /** The text up to the next line feed, which is passed over. */
  public String line() {
    long end = position;
    while (end - position <= Bytes.MAX_WINDOW && bytes.u8(end) != '\n') {
      end++;
    }
    String line = take(end - position, "a line").text();
    position++;
    return line;
  }

  @Override
  public int read() {
    return remaining() > 0 ? u8() : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    if (remaining() == 0 && length > 0) {
      return -1;
    }
    int count = (int) Math.min(Math.min(length, Bytes.MAX_WINDOW), remaining());
    bytes.window(advance(count), count).get(into, offset, count);
    return count;
  }

  @Override
  public long skip(long count) {
    long skipped = Math.max(0, Math.min(count, remaining()));
    position += skipped;
    return skipped;
  }

  private long advance(int count) {
    position += count;
    return position - count;
  }
}
