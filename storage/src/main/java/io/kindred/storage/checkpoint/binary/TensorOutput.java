package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.StoredTensor;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** What the checkpoint writers share. */
public final class TensorOutput {
  private static final int CHUNK = 1 << 13;

  private TensorOutput() {}

  /** Writes a file whole or not at all. It may be the very file that the tensors are read from. */
  public static void replace(Path file, Scratch.Content content) {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".partial");
    try {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial), 1 << 16)) {
        content.writeTo(out);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (NoSuchFileException e) {
      throw new KindredException("cannot write " + file + ": its folder does not exist", e);
    } catch (AccessDeniedException e) {
      throw new KindredException("cannot write " + file + ": permission denied", e);
    } catch (IOException e) {
      throw new KindredException("cannot write " + file + ": " + e.getMessage(), e);
    } finally {
      partial.toFile().delete();
    }
  }

  /** Refuses tensors that would overwrite each other. */
  public static void requireDistinctNames(List<? extends StoredTensor> tensors) {
    Set<String> names = new HashSet<>();
    for (StoredTensor tensor : tensors) {
      if (!names.add(tensor.name())) {
        throw new IllegalArgumentException("two tensors are named " + tensor.name());
      }
    }
  }

  /** The type to write a tensor in: whole numbers stay whole. */
  public static ScalarType typeFor(StoredTensor tensor, ScalarType floats) {
    return tensor.kind() == StoredTensor.Kind.INTEGER ? ScalarType.I64 : floats;
  }

  /** Writes the values little-endian, in row-major order, as F32, F16, BF16, I64 or as stored. */
  public static void writeValues(StoredTensor tensor, ScalarType type, OutputStream out)
      throws IOException {
    if (tensor instanceof DenseTensor dense
        && dense.type() == type
        && dense.contiguousBytes().isPresent()) {
      dense.contiguousBytes().orElseThrow().cursor().transferTo(out);
      return;
    }
    long size = tensor.size();
    double[] values = new double[(int) Math.min(size, CHUNK)];
    byte[] encoded = new byte[values.length * type.width()];
    ByteBuffer bytes = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN);
    for (long from = 0; from < size; from += CHUNK) {
      int count = (int) Math.min(CHUNK, size - from);
      tensor.read(from, values, 0, count);
      bytes.clear();
      for (int i = 0; i < count; i++) {
        switch (type) {
          case F32 -> bytes.putFloat((float) values[i]);
          case F16 -> bytes.putShort(SmallFloats.toF16((float) values[i]));
          case BF16 -> bytes.putShort(SmallFloats.toBf16((float) values[i]));
          case I64 -> bytes.putLong((long) values[i]);
          default -> throw new IllegalArgumentException("cannot write values as " + type);
        }
      }
      out.write(encoded, 0, bytes.position());
    }
  }
}
