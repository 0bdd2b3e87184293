package io.kindred.embedders.lineage.sketch;

import io.kindred.storage.InputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * The frame of a stored sketch or code: {@code magic:i32 version:u8 body crc32:i32}, big-endian.
 *
 * @param what the name of the content, for messages
 * @param newest the highest version; all from 1 on are read
 */
public record Envelope(String what, int magic, int newest) {
  /** Writes a body. */
  public interface BodyWriter {
    void write(DataOutputStream out) throws IOException;
  }

  /** Reads a body. */
  public interface BodyReader<T> {
    T read(int version, DataInputStream in) throws IOException;
  }

  public byte[] wrap(int version, BodyWriter body) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(magic);
      out.writeByte(version);
      body.write(out);
      out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Checks the frame and reads the body.
   *
   * @throws InputException if the bytes are something else, damaged or of another version
   */
  public <T> T unwrap(byte[] bytes, BodyReader<T> body) {
    int end = bytes.length - Integer.BYTES;
    int start = Integer.BYTES + 1;
    ByteBuffer frame = ByteBuffer.wrap(bytes);
    if (end < start || frame.getInt(0) != magic) {
      throw new InputException(what, "these bytes are not a " + what);
    }
    int found = Byte.toUnsignedInt(bytes[Integer.BYTES]);
    if (found < 1 || found > newest) {
      String remedy = found > newest ? "upgrade Kindred" : "index the model again";
      throw new InputException(
          what,
          "has format version "
              + found
              + ", but this Kindred reads up to "
              + newest
              + "; "
              + remedy);
    }
    if (frame.getInt(end) != checksum(bytes, end)) {
      throw new InputException(what, "is damaged: its checksum does not match");
    }
    try {
      return body.read(
          found, new DataInputStream(new ByteArrayInputStream(bytes, start, end - start)));
    } catch (IOException e) {
      throw new InputException(what, "is damaged: it ends too soon", e);
    } catch (IllegalArgumentException e) {
      throw new InputException(what, "is damaged: " + e.getMessage(), e);
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
