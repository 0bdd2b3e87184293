package io.kindred.storage.checkpoint.safetensors;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorOutput;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Writes safetensors files. Integer tensors are written as I64.
 *
 * <pre>
 * u64 n     little-endian
 * n bytes   JSON: name to dtype, shape and data_offsets; padded with spaces to a multiple of 8
 * the rest  each tensor's values, little-endian and row-major, without gaps
 * </pre>
 */
public final class SafetensorsWriter {
  private static final Set<ScalarType> PRECISIONS =
      Set.of(ScalarType.F32, ScalarType.F16, ScalarType.BF16);

  private SafetensorsWriter() {}

  /** Writes 32-bit floats. */
  public static void write(
      Path file, List<? extends StoredTensor> tensors, Map<String, String> metadata) {
    write(file, tensors, metadata, ScalarType.F32);
  }

  /** Writes floats as {@code F32}, {@code F16} or {@code BF16}, rounding to the nearest. */
  public static void write(
      Path file,
      List<? extends StoredTensor> tensors,
      Map<String, String> metadata,
      ScalarType precision) {
    if (!PRECISIONS.contains(precision)) {
      throw new IllegalArgumentException("precision must be F32, F16 or BF16: " + precision);
    }
    write(file, tensors, metadata, tensor -> TensorOutput.typeFor(tensor, precision));
  }

  /** Writes each tensor in a type of its own. */
  public static void write(
      Path file,
      List<? extends StoredTensor> tensors,
      Map<String, String> metadata,
      Function<StoredTensor, ScalarType> types) {
    TensorOutput.requireDistinctNames(tensors);
    byte[] header = header(tensors, metadata, types).toString().getBytes(UTF_8);
    int padding = -header.length & 7;
    byte[] length = new byte[Long.BYTES];
    ByteBuffer.wrap(length).order(ByteOrder.LITTLE_ENDIAN).putLong((long) header.length + padding);
    TensorOutput.replace(
        file,
        out -> {
          out.write(length);
          out.write(header);
          out.write(" ".repeat(padding).getBytes(UTF_8));
          for (StoredTensor tensor : tensors) {
            TensorOutput.writeValues(tensor, types.apply(tensor), out);
          }
        });
  }

  private static ObjectNode header(
      List<? extends StoredTensor> tensors,
      Map<String, String> metadata,
      Function<StoredTensor, ScalarType> types) {
    ObjectNode header = JsonNodeFactory.instance.objectNode();
    if (!metadata.isEmpty()) {
      // Sorted, so that the same model always gives the same bytes.
      new TreeMap<>(metadata).forEach(header.putObject(SafetensorsFormat.METADATA)::put);
    }
    long offset = 0;
    for (StoredTensor tensor : tensors) {
      ScalarType type = types.apply(tensor);
      long end = offset + tensor.size() * type.width();
      ObjectNode entry = header.putObject(tensor.name()).put("dtype", type.name());
      Arrays.stream(tensor.shape()).forEach(entry.putArray("shape")::add);
      entry.putArray("data_offsets").add(offset).add(end);
      offset = end;
    }
    return header;
  }
}
