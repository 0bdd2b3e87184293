package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.checkpoint.StoredTensor.Kind;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/**
 * A type that packs several values into a block of bytes.
 *
 * @param values how many values a block holds
 * @param bytes how many bytes it takes
 */
public record BlockType(String dtype, Kind kind, int values, int bytes, Decoder decoder) {
  /** Unpacks the block that starts at byte {@code at}. */
  public interface Decoder {
    void decode(ByteBuffer blocks, int at, float[] into, int offset);
  }

  /** Four-bit floats (E2M1). Like the other four-bit types, it puts the low half first. */
  public static final BlockType F4 = nibbles("f4", Kind.FLOAT, bits -> SmallFloats.E2M1[bits]);

  public static final BlockType I4 = nibbles("i4", Kind.INTEGER, bits -> (float) ((bits ^ 8) - 8));
  public static final BlockType U4 = nibbles("u4", Kind.INTEGER, bits -> (float) bits);

  private static BlockType nibbles(String dtype, Kind kind, IntFunction<Float> value) {
    float[] table = new float[16];
    for (int bits = 0; bits < table.length; bits++) {
      table[bits] = value.apply(bits);
    }
    Decoder decoder =
        (blocks, at, into, offset) -> {
          into[offset] = table[blocks.get(at) & 15];
          into[offset + 1] = table[(blocks.get(at) >> 4) & 15];
        };
    return new BlockType(dtype, kind, 2, 1, decoder);
  }

  /** The bytes that so many values take. */
  public long bytesFor(long count) {
    return (count + values - 1) / values * bytes;
  }
}
