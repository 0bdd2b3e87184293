package io.kindred.storage.checkpoint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.CodedOutputStream;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Small files for the tests: those that each format's own library wrote, and handmade ones. */
final class Fixtures {
  private Fixtures() {}

  /** A file written by {@code src/test/python/make_checkpoint_fixtures.py}. */
  static Path path(String name) {
    try {
      return Path.of(Fixtures.class.getResource("fixtures/" + name).toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A tensor that holds 1, 2, 3 and so on. */
  static ArrayTensor counting(String name, long... shape) {
    float[] values = new float[(int) Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    for (int i = 0; i < values.length; i++) {
      values[i] = i + 1;
    }
    return new ArrayTensor(name, shape, values);
  }

  static Path model(Path file, StoredTensor... tensors) {
    SafetensorsWriter.write(file, List.of(tensors), Map.of());
    return file;
  }

  /** A safetensors file with this header, whose single quotes become double ones. */
  static byte[] safetensors(String header, byte[] data) {
    byte[] json = header.replace('\'', '"').getBytes(UTF_8);
    return concat(int64(json.length), json, data);
  }

  /** A legacy PyTorch file around this pickle, without storages. */
  static byte[] legacyTorch(String pickle) {
    String magic = "\u0080\2\u008a\nl\u00fc\u009cF\u00f9 j\u00a8P\u0019.";
    return latin1(magic + "N.N." + pickle + "].");
  }

  static byte[] latin1(String text) {
    return text.getBytes(ISO_8859_1);
  }

  static byte[] int64(long value) {
    byte[] bytes = new byte[Long.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putLong(value);
    return bytes;
  }

  static byte[] concat(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  static byte[] zip(String entry, byte[] content) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.putNextEntry(new ZipEntry(entry));
      zip.write(content);
    }
    return out.toByteArray();
  }

  /** A length-delimited protobuf field. */
  static byte[] field(int number, byte[]... content) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    CodedOutputStream coded = CodedOutputStream.newInstance(out);
    coded.writeByteArray(number, concat(content));
    coded.flush();
    return out.toByteArray();
  }

  /** An ONNX model whose one tensor, of a single float, is in another file. */
  static byte[] onnxReferringTo(String location) throws IOException {
    byte[] entry = field(13, field(1, latin1("location")), field(2, latin1(location)));
    byte[] tensor = field(5, latin1("\20\1"), field(8, latin1("w")), entry, latin1("p\1"));
    return concat(latin1("\10\10"), field(7, tensor));
  }

  /** The length of the difference, as a share of the expected tensor's. */
  static double relativeError(StoredTensor expected, StoredTensor actual) {
    float[] wanted = expected.toFloats();
    float[] found = actual.toFloats();
    assertEquals(wanted.length, found.length, expected.name());
    double difference = 0;
    double length = 0;
    for (int i = 0; i < wanted.length; i++) {
      difference += Math.pow(wanted[i] - found[i], 2);
      length += Math.pow(wanted[i], 2);
    }
    return Math.sqrt(difference / length);
  }

  static List<String> names(Checkpoint checkpoint) {
    return checkpoint.tensors().stream().map(StoredTensor::name).toList();
  }

  static void assertRefused(Path file, String cause) {
    InputException e = assertThrows(InputException.class, () -> CheckpointFiles.open(file));
    assertTrue(e.reason().contains(cause), e.getMessage());
  }
}
