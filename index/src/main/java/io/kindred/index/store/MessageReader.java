package io.kindred.index.store;

import io.kindred.storage.ByteCursor;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.MetadataCodec;
import io.kindred.storage.StoredForms;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link MessageWriter} wrote. */
public final class MessageReader {
  private final ByteCursor in = new ByteCursor();

  /** Reads a message. Refuses bytes that are no whole message of this release. */
  public static <T> T read(byte[] message, Function<MessageReader, T> reader) {
    MessageReader in = new MessageReader(message);
    return StoredForms.decode("the message", "it is damaged", () -> reader.apply(in));
  }

  private MessageReader(byte[] message) {
    int end = message.length - Integer.BYTES;
    if (end < 1 || ByteBuffer.wrap(message).getInt(end) != MessageWriter.checksum(message, end)) {
      throw new KindredException("the message is damaged, or Kindred did not write it");
    }
    int version = in.reset(message, 0).readByte();
    if (version != MessageWriter.VERSION) {
      throw new KindredException(
          "a message of version %d met a reader of version %d; use one release for Kindred and its plugin"
              .formatted(version, MessageWriter.VERSION));
    }
  }

  public long readLong() {
    return in.readSigned();
  }

  public int readInt() {
    return Math.toIntExact(readLong());
  }

  public double readDouble() {
    return Double.longBitsToDouble(readLong());
  }

  public boolean readBoolean() {
    return in.readByte() != 0;
  }

  public String readString() {
    return in.readString();
  }

  public byte[] readBytes() {
    return in.readBytes();
  }

  public Metadata readMetadata() {
    return MetadataCodec.read(in);
  }

  public <T> @Nullable T readNullable(Supplier<T> reader) {
    return readBoolean() ? reader.get() : null;
  }

  public <T> List<T> readList(Supplier<T> reader) {
    List<T> values = new ArrayList<>();
    for (int left = readInt(); left > 0; left--) {
      values.add(reader.get());
    }
    return List.copyOf(values);
  }
}
