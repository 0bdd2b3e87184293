package io.kindred.storage.checkpoint.quantise;

import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntBinaryOperator;

/** Makes the tensors of a packed weight from a function of row and column. */
final class Matrices {
  interface Values {
    float at(int row, int column);
  }

  private Matrices() {}

  /** Four-bit codes along each row, low bits first, in values of this type. */
  static DenseTensor nibbles(
      String name, ScalarType type, int rows, int columns, IntBinaryOperator code) {
    ByteBuffer bytes = buffer(rows * columns / 2);
    for (int i = 0; i < rows * columns; i += 2) {
      bytes.put(
          (byte)
              ((code.applyAsInt(i / columns, i % columns) & 15)
                  | code.applyAsInt(i / columns, i % columns + 1) << 4));
    }
    return tensor(name, type, bytes, rows, columns / 2 / type.width());
  }

  /** A matrix, or a vector if there are no rows, of F32, F16, I32, I64 or one-byte codes. */
  static DenseTensor of(String name, ScalarType type, int rows, int columns, Values values) {
    int size = Math.max(rows, 1) * columns;
    ByteBuffer bytes = buffer(size * type.width());
    for (int i = 0; i < size; i++) {
      float value = values.at(i / columns, i % columns);
      switch (type) {
        case F32 -> bytes.putFloat(value);
        case F16 -> bytes.putShort(SmallFloats.toF16(value));
        case I32 -> bytes.putInt((int) value);
        case I64 -> bytes.putLong((long) value);
        default -> bytes.put((byte) (int) value);
      }
    }
    return rows == 0
        ? tensor(name, type, bytes, columns)
        : tensor(name, type, bytes, rows, columns);
  }

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static DenseTensor tensor(String name, ScalarType type, ByteBuffer filled, long... shape) {
    byte[] bytes = new byte[filled.capacity()];
    filled.get(0, bytes);
    return DenseTensor.rowMajor(TensorHeader.of(name, name, shape), type, Bytes.of(name, bytes));
  }
}
