package io.kindred.embedders;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * The bytes of an {@link EncoderFile}. Numbers are big-endian, and names come in ascending order.
 *
 * <pre>
 * file     = "KNDE" version:i32 architecture:text taskKind:text taskCosts:text
 *            settings:values provenance:values count:i32 array* crc32OfAllBefore:i32
 * values   = count:i32 (name:text value)*
 * value    = 'S' text | 'L' i64 | 'D' f64 | 'B' u8 | '[' count:i32 value*
 * array    = name:text rank:i32 extent:i32* count:i32 f32*
 * text     = length:i32 utf8
 * </pre>
 *
 * <p>Every version begins with the magic and the version and ends with the checksum, so that a
 * damaged version number is not mistaken for a later release.
 */
final class EncoderFileFormat {
  static final int MAGIC = 0x4B4E4445;
  private static final int OLDEST_VERSION = 1;
  private static final int VERSION = 1;

  private EncoderFileFormat() {}

  static byte[] write(EncoderFile file) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeInt(MAGIC);
      out.writeInt(VERSION);
      writeText(out, file.architecture());
      writeText(out, file.task().kind().name());
      writeText(out, file.task().costs());
      writeValues(out, file.settings());
      writeValues(out, file.provenance());
      out.writeInt(file.arrays().size());
      for (Map.Entry<String, EncoderFile.Floats> array : file.arrays().entrySet()) {
        writeText(out, array.getKey());
        writeArray(out, array.getValue());
      }
      out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void writeArray(DataOutputStream out, EncoderFile.Floats array)
      throws IOException {
    out.writeInt(array.shape().length);
    for (int extent : array.shape()) {
      out.writeInt(extent);
    }
    out.writeInt(array.values().length);
    ByteBuffer values = ByteBuffer.allocate(array.values().length * Float.BYTES);
    values.asFloatBuffer().put(array.values());
    out.write(values.array());
  }

  private static void writeValues(DataOutputStream out, Metadata values) throws IOException {
    out.writeInt(values.asMap().size());
    for (Map.Entry<String, Object> entry : new TreeMap<>(values.asMap()).entrySet()) {
      writeText(out, entry.getKey());
      writeValue(out, entry.getValue());
    }
  }

  private static void writeValue(DataOutputStream out, Object value) throws IOException {
    if (value instanceof Long number) {
      out.writeByte('L');
      out.writeLong(number);
    } else if (value instanceof Double number) {
      out.writeByte('D');
      out.writeDouble(number);
    } else if (value instanceof Boolean flag) {
      out.writeByte('B');
      out.writeBoolean(flag);
    } else if (value instanceof List<?> items) {
      out.writeByte('[');
      out.writeInt(items.size());
      for (Object item : items) {
        writeValue(out, item);
      }
    } else {
      out.writeByte('S');
      writeText(out, (String) value);
    }
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] utf8 = text.getBytes(UTF_8);
    out.writeInt(utf8.length);
    out.write(utf8);
  }

  static EncoderFile read(byte[] bytes, String source) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < Integer.BYTES || in.getInt() != MAGIC) {
      throw new InputException(source, "not an encoder file; `kindred train` writes one");
    }
    int end = bytes.length - Integer.BYTES;
    if (end < 2 * Integer.BYTES || in.getInt(end) != checksum(bytes, end)) {
      throw new InputException(source, "the encoder file is corrupt or cut short (wrong checksum)");
    }
    int version = in.limit(end).getInt();
    if (version < OLDEST_VERSION) {
      throw new InputException(
          source, "the encoder file is too old (format " + version + "); train it again");
    }
    if (version > VERSION) {
      throw new InputException(
          source, "the encoder file is too new (format " + version + "); upgrade Kindred");
    }
    try {
      return readContent(in);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new InputException(source, "the encoder file is corrupt at byte " + in.position(), e);
    }
  }

  private static EncoderFile readContent(ByteBuffer in) {
    String architecture = readText(in);
    Task task = new Task(Task.Kind.valueOf(readText(in)), readText(in));
    Metadata settings = readValues(in);
    Metadata provenance = readValues(in);
    SortedMap<String, EncoderFile.Floats> arrays = new TreeMap<>();
    for (int left = readCount(in, 1); left > 0; left--) {
      arrays.put(readText(in), readArray(in));
    }
    if (in.hasRemaining()) {
      throw new IllegalArgumentException("bytes after the last array");
    }
    return new EncoderFile(architecture, task, settings, provenance, arrays);
  }

  private static EncoderFile.Floats readArray(ByteBuffer in) {
    int[] shape = new int[readCount(in, Integer.BYTES)];
    for (int axis = 0; axis < shape.length; axis++) {
      shape[axis] = in.getInt();
    }
    float[] values = new float[readCount(in, Float.BYTES)];
    in.asFloatBuffer().get(values);
    in.position(in.position() + values.length * Float.BYTES);
    return new EncoderFile.Floats(shape, values);
  }

  private static Metadata readValues(ByteBuffer in) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int left = readCount(in, 1); left > 0; left--) {
      String name = readText(in);
      byte tag = in.get();
      values.put(name, tag == '[' ? readList(in) : readScalar(in, tag));
    }
    return Metadata.of(values);
  }

  private static List<Object> readList(ByteBuffer in) {
    List<Object> items = new ArrayList<>();
    for (int left = readCount(in, 1); left > 0; left--) {
      items.add(readScalar(in, in.get()));
    }
    return items;
  }

  private static Object readScalar(ByteBuffer in, byte tag) {
    return switch (tag) {
      case 'S' -> readText(in);
      case 'L' -> in.getLong();
      case 'D' -> in.getDouble();
      case 'B' -> in.get() != 0;
      default -> throw new IllegalArgumentException("unknown tag " + tag);
    };
  }

  private static String readText(ByteBuffer in) {
    byte[] utf8 = new byte[readCount(in, 1)];
    in.get(utf8);
    return new String(utf8, UTF_8);
  }

  /** Reads a count, which cannot make the reader allocate more than the file holds. */
  private static int readCount(ByteBuffer in, int bytesEach) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining() / bytesEach) {
      throw new IllegalArgumentException("impossible count " + count);
    }
    return count;
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
