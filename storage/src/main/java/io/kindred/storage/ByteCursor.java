package io.kindred.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/** Reads what a {@link ByteSink} wrote. Reusable, and not thread-safe. */
public final class ByteCursor {
  private byte[] bytes = {};
  private int position;

  /** Reads on from this place. The array is not copied. */
  public ByteCursor reset(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
    return this;
  }

  public int position() {
    return position;
  }

  public void skip(int count) {
    position += count;
  }

  public int readByte() {
    return bytes[position++] & 0xFF;
  }

  public long readVarLong() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public int readVarInt() {
    return (int) readVarLong();
  }

  /** Quick where each takes one byte, as nearly always. */
  public void readVarInts(int[] into, int count) {
    int bits = 0;
    for (int i = 0; i < count; i++) {
      into[i] = bytes[position + i];
      bits |= into[i];
    }
    if (bits >= 0) {
      position += count;
      return;
    }
    for (int i = 0; i < count; i++) {
      into[i] = readVarInt();
    }
  }

  public long readSigned() {
    long coded = readVarLong();
    return (coded >>> 1) ^ -(coded & 1);
  }

  public void readWords(int[] into, int count, int width) {
    byte[] from = bytes;
    int start = position;
    if (width == 1) {
      for (int i = 0; i < count; i++) {
        into[i] = from[start + i] & 0xFF;
      }
    } else if (width == 2) {
      for (int i = 0; i < count; i++) {
        into[i] = (from[start + 2 * i] & 0xFF) | ((from[start + 2 * i + 1] & 0xFF) << 8);
      }
    } else {
      for (int i = 0; i < count; i++) {
        int value = 0;
        for (int b = 0; b < width; b++) {
          value |= (from[start + i * width + b] & 0xFF) << (8 * b);
        }
        into[i] = value;
      }
    }
    position += count * width;
  }

  /**
   * Reads two arrays of one length. Short loops cost more to start than to run, so they share one.
   */
  public void readWords(int[] first, int[] second, int count, int width) {
    if (width > 1) {
      readWords(first, count, width);
      readWords(second, count, width);
      return;
    }
    byte[] from = bytes;
    int start = position;
    for (int i = 0; i < count; i++) {
      first[i] = from[start + i] & 0xFF;
      second[i] = from[start + count + i] & 0xFF;
    }
    position += 2 * count;
  }

  public byte[] readBytes() {
    int length = readVarInt();
    position = Objects.checkFromIndexSize(position, length, bytes.length) + length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public String readString() {
    int length = readVarInt();
    position += length;
    return new String(bytes, position - length, length, UTF_8);
  }
}
