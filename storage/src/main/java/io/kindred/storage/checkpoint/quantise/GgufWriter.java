package io.kindred.storage.checkpoint.quantise;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import io.kindred.storage.checkpoint.binary.TensorOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * Writes GGUF version 3, without settings, with chosen tensors in Q4_0 or Q8_0 and the rest in F32.
 */
final class GgufWriter {
  private static final int BLOCK = 32;
  private static final int ALIGNMENT = 32;
  private static final int F32 = 0;
  private static final int Q4_0 = 2;
  private static final int Q8_0 = 8;

  private GgufWriter() {}

  static void write(
      Path file, List<? extends StoredTensor> tensors, Predicate<StoredTensor> packs, int bits) {
    TensorOutput.requireDistinctNames(tensors);
    ToLongFunction<StoredTensor> bytes =
        tensor -> packs.test(tensor) ? tensor.size() / BLOCK * (2 + 4L * bits) : 4 * tensor.size();
    TensorOutput.replace(
        file,
        out -> {
          out.write("GGUF".getBytes(UTF_8));
          long position = 4 + put(out, 3, 4) + put(out, tensors.size(), 8) + put(out, 0, 8);
          long offset = 0;
          for (StoredTensor tensor : tensors) {
            position +=
                writeEntry(
                    out, tensor, !packs.test(tensor) ? F32 : bits == 4 ? Q4_0 : Q8_0, offset);
            offset += bytes.applyAsLong(tensor) + padding(bytes.applyAsLong(tensor));
          }
          out.write(new byte[padding(position)]);
          for (StoredTensor tensor : tensors) {
            if (packs.test(tensor)) {
              writeBlocks(out, tensor.toFloats(), bits);
            } else {
              TensorOutput.writeValues(tensor, ScalarType.F32, out);
            }
            out.write(new byte[padding(bytes.applyAsLong(tensor))]);
          }
        });
  }

  private static long writeEntry(OutputStream out, StoredTensor tensor, int type, long offset)
      throws IOException {
    byte[] name = tensor.name().getBytes(UTF_8);
    long[] shape = tensor.shape();
    long written = put(out, name.length, 8) + name.length;
    out.write(name);
    written += put(out, shape.length, 4);
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      written += put(out, shape[axis], 8);
    }
    return written + put(out, type, 4) + put(out, offset, 8);
  }

  /** Q4_0 gives a block's largest value the level -8, and Q8_0 gives its size the level 127. */
  private static void writeBlocks(OutputStream out, float[] values, int bits) throws IOException {
    byte[] codes = new byte[BLOCK * bits / 8];
    for (int start = 0; start < values.length; start += BLOCK) {
      float extreme = 0;
      for (int i = start; i < start + BLOCK; i++) {
        extreme = Math.abs(values[i]) > Math.abs(extreme) ? values[i] : extreme;
      }
      float d = bits == 4 ? extreme / -8 : Math.abs(extreme) / 127;
      float inverse = d == 0 ? 0 : 1 / d;
      for (int i = 0; i < codes.length; i++) {
        int first = Math.round(values[start + i] * inverse);
        codes[i] =
            (byte)
                (bits == 8
                    ? first
                    : Math.min(15, first + 8)
                        | Math.min(15, Math.round(values[start + i + BLOCK / 2] * inverse) + 8)
                            << 4);
      }
      put(out, SmallFloats.toF16(d), 2);
      out.write(codes);
    }
  }

  private static long put(OutputStream out, long value, int bytes) throws IOException {
    for (int i = 0; i < bytes; i++) {
      out.write((int) (value >> (8 * i)));
    }
    return bytes;
  }

  private static int padding(long length) {
    return Math.floorMod(-length, ALIGNMENT);
  }
}
