package io.kindred.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A growing byte array with the integer and text encodings of the stored forms. */
public final class ByteSink {
  private byte[] bytes;
  private int length;

  public ByteSink(int expectedLength) {
    bytes = new byte[Math.max(16, expectedLength)];
  }

  public void writeByte(int value) {
    reserve(1);
    bytes[length++] = (byte) value;
  }

  /** Seven bits a byte, lowest first; the top bit says that more follow. */
  public void writeVarLong(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      writeByte((int) rest | 0x80);
    }
    writeByte((int) rest);
  }

  /** Zig-zag coded, so that small negative numbers stay short. */
  public void writeSigned(long value) {
    writeVarLong((value << 1) ^ (value >> 63));
  }

  /** Each value in {@code width} bytes, lowest first. */
  public void writeWords(int[] values, int width) {
    reserve(values.length * width);
    for (int b = 0; b < width; b++) {
      for (int i = 0; i < values.length; i++) {
        bytes[length + i * width + b] = (byte) (values[i] >>> (8 * b));
      }
    }
    length += values.length * width;
  }

  /** The length, then the bytes. */
  public void writeBytes(byte[] value) {
    writeVarLong(value.length);
    reserve(value.length);
    System.arraycopy(value, 0, bytes, length, value.length);
    length += value.length;
  }

  public void writeString(String value) {
    writeBytes(value.getBytes(UTF_8));
  }

  public byte[] toArray() {
    return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + more, 2 * bytes.length));
    }
  }
}
