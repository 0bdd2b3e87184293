package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.List;

/**
 * A tensor's name and a shape known to be sane: its size times any value's width fits a long.
 *
 * @param size the number of values
 */
public record TensorHeader(String name, long[] shape, long size) {
  /** The most axes that a tensor may have. */
  public static final int MAX_RANK = 32;

  /** The most tensors that a model may have. */
  public static final int MAX_TENSORS = 200_000;

  /** The most characters in a tensor's name. */
  public static final int MAX_NAME = 1024;

  private static final long MAX_SIZE = 1L << 48;

  /** Checks what a file claims. */
  public static TensorHeader of(String place, String name, long... shape) {
    if (name.length() > MAX_NAME) {
      throw new InputException(place, "a tensor's name has " + name.length() + " characters");
    }
    if (shape.length > MAX_RANK) {
      throw new InputException(place, "tensor '" + name + "' claims " + shape.length + " axes");
    }
    long product = 1;
    for (long extent : shape) {
      if (extent < 0 || extent > MAX_SIZE / product) {
        throw new InputException(
            place, "tensor '" + name + "' claims the impossible shape " + Arrays.toString(shape));
      }
      product *= Math.max(extent, 1);
    }
    boolean empty = Arrays.stream(shape).anyMatch(extent -> extent == 0);
    return new TensorHeader(name, shape, empty ? 0 : product);
  }

  /**
   * Refuses tensors that a file of this length cannot account for. Views and tied weights repeat
   * values, but a few bytes must not stand for days of reading.
   */
  public static void requireBacked(String place, List<StoredTensor> tensors, long bytes) {
    double claimed = tensors.stream().mapToDouble(tensor -> (double) tensor.size()).sum();
    if (claimed > 0x1p24 + 64.0 * (double) bytes) {
      throw new InputException(
          place,
          "its header claims more than the file holds: %d values in %d bytes"
              .formatted((long) claimed, bytes));
    }
  }

  /** Refuses more than {@link #MAX_TENSORS} tensors. */
  public static void requireFew(String place, long tensors) {
    if (tensors > MAX_TENSORS) {
      throw new InputException(place, "too large: it lists over " + MAX_TENSORS + " tensors");
    }
  }

  /** The tensor as messages call it. */
  public String what() {
    return "tensor '" + name + "'";
  }

  /** This tensor as one of complex numbers, which are not read. */
  public Checkpoint.Unread asComplex() {
    return new Checkpoint.Unread(name(), "it holds complex numbers", size());
  }
}
