package io.kindred.storage.checkpoint.tflite;

import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * A FlatBuffers table that stays in its file, with every access checked. It starts with the
 * distance back to its list of field offsets; tables, vectors and strings lie at a distance from
 * their field.
 */
record FlatTable(Bytes file, long start) {
  static FlatTable root(Bytes file) {
    return new FlatTable(file, file.u32(0));
  }

  /** An unsigned field of 1, 4 or 8 bytes; zero if it is absent. */
  long number(int field, int width) {
    long at = position(field);
    return at == 0 ? 0 : width == 1 ? file.u8(at) : width == 4 ? file.u32(at) : file.i64(at);
  }

  Optional<FlatTable> table(int field) {
    long at = position(field);
    return at == 0 ? Optional.empty() : Optional.of(new FlatTable(file, at + file.u32(at)));
  }

  /** The content of a vector whose elements have this width; empty if it is absent. */
  Bytes vector(int field, int width, String what) {
    long at = position(field);
    if (at == 0) {
      return file.slice(0, 0, what);
    }
    long vector = at + file.u32(at);
    return file.slice(vector + 4, file.u32(vector) * width, what);
  }

  List<FlatTable> tables(int field, String what) {
    long count = vector(field, 4, what).length() / 4;
    TensorHeader.requireFew(file.place(), count);
    long first = count == 0 ? 0 : position(field) + file.u32(position(field)) + 4;
    return LongStream.range(0, count)
        .map(i -> first + 4 * i)
        .mapToObj(at -> new FlatTable(file, at + file.u32(at)))
        .toList();
  }

  private long position(int field) {
    long offsets = start - (int) file.u32(start);
    int slot = 4 + 2 * field;
    int offset = slot < file.u16(offsets) ? file.u16(offsets + slot) : 0;
    return offset == 0 ? 0 : start + offset;
  }
}
