package io.kindred.storage.checkpoint.onnx;

import com.google.protobuf.WireFormat;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.Scratch;
import io.kindred.storage.checkpoint.binary.Siblings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Fetches values that are not plain bytes in the model: external data, and typed fields. */
final class OnnxValues {
  private static final int FLOAT_DATA = 4;
  private static final int INT32_DATA = 5;
  private static final int INT64_DATA = 7;
  private static final int DOUBLE_DATA = 10;
  private static final int UINT64_DATA = 11;

  /** Values that start at a byte of another file. */
  record External(String location, long offset) {}

  private final Path model;
  private final Scratch scratch;
  private final Map<Path, Bytes> externalFiles = new HashMap<>();

  OnnxValues(Path model, String place) {
    this.model = model;
    this.scratch = new Scratch(place);
  }

  Bytes external(External values) {
    Path file = Siblings.existing(model, values.location());
    return externalFiles
        .computeIfAbsent(file, path -> LfsPointer.refuse(Bytes.of(path)))
        .from(values.offset());
  }

  /** The length of the external files used so far. */
  long externalBytes() {
    return externalFiles.values().stream().mapToLong(Bytes::length).sum();
  }

  /** The field that ONNX keeps values of this type in, as little-endian bytes. */
  Bytes typed(OnnxTensor tensor, ScalarType type, long count) {
    ProtoMessage proto = tensor.proto();
    int field =
        switch (type) {
          case F32 -> FLOAT_DATA;
          case F64 -> DOUBLE_DATA;
          case I64 -> INT64_DATA;
          case U32, U64 -> UINT64_DATA;
          default -> INT32_DATA;
        };
    int wireType =
        switch (type) {
          case F32 -> WireFormat.WIRETYPE_FIXED32;
          case F64 -> WireFormat.WIRETYPE_FIXED64;
          default -> WireFormat.WIRETYPE_VARINT;
        };
    List<Bytes> packed = proto.contents(field);
    if (wireType != WireFormat.WIRETYPE_VARINT && packed.size() == 1) {
      return packed.get(0);
    }
    long[] present = {0};
    proto.forEachNumber(field, wireType, value -> present[0]++);
    if (present[0] != count) {
      throw proto
          .bytes()
          .error(
              "damaged: its header claims %d values for %s, but the file holds %d"
                  .formatted(count, tensor.header().what(), present[0]));
    }
    return scratch.store(
        count * type.width(),
        out -> proto.forEachNumber(field, wireType, value -> write(out, value, type.width())));
  }

  private static void write(OutputStream out, long value, int width) {
    try {
      for (int i = 0; i < width; i++) {
        out.write((int) (value >>> (8 * i)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
