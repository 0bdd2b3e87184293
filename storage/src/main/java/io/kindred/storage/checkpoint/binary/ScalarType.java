package io.kindred.storage.checkpoint.binary;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.checkpoint.StoredTensor.Kind;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The types whose values each take a whole number of bytes. */
public enum ScalarType {
  F64(8),
  F32(4),
  F16(2),
  BF16(2),
  F8_E4M3(1),
  F8_E5M2(1),
  F8_E4M3FNUZ(1),
  F8_E5M2FNUZ(1),
  F8_E8M0(1),
  I64(8),
  I32(4),
  I16(2),
  I8(1),
  U64(8),
  U32(4),
  U16(2),
  U8(1);

  /** The value of each byte, for the types of one byte. */
  private static final class ByteTables {
    static final Map<ScalarType, float[]> OF =
        Arrays.stream(values())
            .filter(type -> type.width == 1)
            .collect(Collectors.toMap(type -> type, ByteTables::of));

    private static float[] of(ScalarType type) {
      float[] table = new float[256];
      for (int code = 0; code < table.length; code++) {
        table[code] = (float) type.get(ByteBuffer.wrap(new byte[] {(byte) code}), 0);
      }
      return table;
    }
  }

  private final int width;

  ScalarType(int width) {
    this.width = width;
  }

  /** The type of this name, such as {@code BF16}. */
  public static Optional<ScalarType> named(String name) {
    return Arrays.stream(values()).filter(type -> type.name().equals(name)).findFirst();
  }

  /** The bytes that one value takes. */
  public int width() {
    return width;
  }

  public Kind kind() {
    return switch (this) {
      case I64, I32, I16, I8, U64, U32, U16, U8 -> Kind.INTEGER;
      default -> Kind.FLOAT;
    };
  }

  /** The value that starts at a byte. */
  public double get(ByteBuffer bytes, int at) {
    return switch (this) {
      case F64 -> bytes.getDouble(at);
      case F32 -> bytes.getFloat(at);
      case F16 -> SmallFloats.fromF16(bytes.getShort(at));
      case BF16 -> SmallFloats.fromBf16(bytes.getShort(at));
      case F8_E4M3 -> SmallFloats.E4M3[bytes.get(at) & 0xff];
      case F8_E5M2 -> SmallFloats.E5M2[bytes.get(at) & 0xff];
      case F8_E4M3FNUZ -> SmallFloats.E4M3_FNUZ[bytes.get(at) & 0xff];
      case F8_E5M2FNUZ -> SmallFloats.E5M2_FNUZ[bytes.get(at) & 0xff];
      case F8_E8M0 -> powerOfTwo(bytes.get(at) & 0xff);
      case I64 -> (double) bytes.getLong(at);
      case I32 -> bytes.getInt(at);
      case I16 -> bytes.getShort(at);
      case I8 -> bytes.get(at);
      case U64 -> unsigned(bytes.getLong(at));
      case U32 -> (double) Integer.toUnsignedLong(bytes.getInt(at));
      case U16 -> bytes.getShort(at) & 0xffff;
      case U8 -> bytes.get(at) & 0xff;
    };
  }

  /** Decodes values that lie {@code step} bytes apart; the usual cases have loops of their own. */
  void decode(ByteBuffer bytes, int step, float[] into, int offset, int count) {
    if (this == F32 && step == width) {
      bytes.asFloatBuffer().get(into, offset, count);
    } else if (this == F16 && step == width) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = SmallFloats.fromF16(bytes.getShort(2 * i));
      }
    } else if (this == BF16 && step == width) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = SmallFloats.fromBf16(bytes.getShort(2 * i));
      }

    } else if (this == I32 && step == width) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = (float) bytes.getInt(4 * i);
      }
    } else if (width == 1 && step == width) {
      lookUp(bytes, requireNonNull(ByteTables.OF.get(this)), into, offset, count);
    } else {
      for (int i = 0; i < count; i++) {
        into[offset + i] = (float) get(bytes, i * step);
      }
    }
  }

  private static void lookUp(ByteBuffer bytes, float[] table, float[] into, int offset, int count) {
    byte[] codes = new byte[count];
    bytes.get(0, codes);
    for (int i = 0; i < count; i++) {
      into[offset + i] = table[codes[i] & 0xff];
    }
  }

  private static double powerOfTwo(int biased) {
    return biased == 0xff ? Double.NaN : Math.scalb(1.0, biased - 127);
  }

  private static double unsigned(long value) {
    return value >= 0 ? (double) value : 2.0 * (double) ((value >>> 1) | (value & 1));
  }
}
