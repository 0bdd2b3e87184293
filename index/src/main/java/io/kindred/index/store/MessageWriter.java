package io.kindred.index.store;

import io.kindred.storage.ByteSink;
import io.kindred.storage.Metadata;
import io.kindred.storage.MetadataCodec;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Writes what a client and the nodes of a cluster send each other.
 *
 * <pre>
 * byte version, the values as {@link ByteSink} writes them, CRC-32 of all that (highest byte first)
 * </pre>
 */
public final class MessageWriter {
  /** Raise it with any change to what a message holds. */
  static final int VERSION = 2;

  private final ByteSink out = new ByteSink(256);

  public MessageWriter() {
    out.writeByte(VERSION);
  }

  public void writeLong(long value) {
    out.writeSigned(value);
  }

  public void writeInt(int value) {
    writeLong(value);
  }

  public void writeDouble(double value) {
    writeLong(Double.doubleToLongBits(value));
  }

  public void writeBoolean(boolean value) {
    out.writeByte(value ? 1 : 0);
  }

  public void writeString(String value) {
    out.writeString(value);
  }

  public void writeBytes(byte[] value) {
    out.writeBytes(value);
  }

  public void writeMetadata(Metadata metadata) {
    MetadataCodec.write(metadata, out);
  }

  /** Whether there is a value, then the value. */
  public <T> void writeNullable(@Nullable T value, Consumer<T> writer) {
    writeBoolean(value != null);
    if (value != null) {
      writer.accept(value);
    }
  }

  /** The number of values, then each. */
  public <T> void writeList(Collection<T> values, Consumer<T> writer) {
    writeInt(values.size());
    values.forEach(writer);
  }

  public byte[] toBytes() {
    byte[] body = out.toArray();
    return ByteBuffer.allocate(body.length + Integer.BYTES)
        .put(body)
        .putInt(checksum(body, body.length))
        .array();
  }

  static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
