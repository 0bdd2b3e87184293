package io.kindred.embedders.lineage.trace;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Sees a stored tensor as the vectors and matrices that other frameworks store one by one: it
 * merges the head axis of an attention kernel, and takes apart stacked layers and experts.
 */
final class Parts {
  private static final Pattern VECTORS =
      Pattern.compile("(?i)(.*[./_])?(bias|scale|gamma|beta)|.*norm[^./]*[./]weight");
  private static final int MOST_SLICES = 4096;
  private static final int SHORTEST_SIDE = 16;

  private Parts() {}

  /** The parts, or the tensor alone if it is a plain vector, matrix or convolution kernel. */
  static List<StoredTensor> of(StoredTensor tensor) {
    long[] sides = Arrays.stream(tensor.shape()).filter(side -> side > 1).toArray();
    int rank = sides.length;
    if (rank >= 2 && holdsVectors(tensor, sides)) {
      return slices(tensor, sides[rank - 1]);
    }
    if (rank < 3 || tensor.name().toLowerCase(Locale.ROOT).contains("conv") || isKernel(tensor)) {
      return List.of(tensor);
    }
    for (int first = 0; first + 2 < rank; first++) {
      long[] rest = Arrays.copyOfRange(sides, first, rank);
      long size = Arrays.stream(rest).reduce(1, Math::multiplyExact);
      long last = rest[rest.length - 1];
      if (endsInHeads(rest, size)) {
        return slices(tensor, rest[0], size / rest[0]);
      }
      if (rest.length == 3 && rest[0] * rest[1] == last) {
        return slices(tensor, last, last);
      }
    }
    return Math.min(sides[rank - 2], sides[rank - 1]) >= SHORTEST_SIDE && sides[rank - 1] % 2 == 0
        ? slices(tensor, sides[rank - 2], sides[rank - 1])
        : List.of(tensor);
  }

  /** Biases and gains with a layer or head axis; a square one is a mask. */
  private static boolean holdsVectors(StoredTensor tensor, long[] sides) {
    long last = sides[sides.length - 1];
    return VECTORS.matcher(tensor.name()).matches()
        && last % 4 == 0
        && (last != sides[sides.length - 2] || last <= 64);
  }

  /** Two or three equal, short axes at either end, or an axis of 1 beside a short one. */
  private static boolean isKernel(StoredTensor tensor) {
    long[] shape = tensor.shape();
    int rank = shape.length;
    return rank >= 4
        && (areTaps(shape[0], shape[1], 11) || areTaps(shape[rank - 2], shape[rank - 1], 32));
  }

  private static boolean areTaps(long one, long other, int longest) {
    return Math.max(one, other) <= longest && (one == other || Math.min(one, other) == 1);
  }

  /** [width, heads, size of a head], with fewer heads for keys, or with a further axis of three. */
  private static boolean endsInHeads(long[] sides, long size) {
    long width = sides[0];
    long outputs = size / width;
    long head = sides[sides.length - 1];
    boolean whole = outputs == width || (outputs == 3 * width && sides.length == 4);
    boolean grouped = sides.length == 3 && head >= SHORTEST_SIDE && outputs <= 4 * width;
    return head % 4 == 0 && (whole || (grouped && width >= 2 * head && width > 4 * sides[1]));
  }

  private static List<StoredTensor> slices(StoredTensor tensor, long... shape) {
    long size = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    long count = tensor.size() / size;
    if (count > MOST_SLICES) {
      return List.of(tensor);
    }
    return LongStream.range(0, count)
        .<StoredTensor>mapToObj(
            i ->
                new Slice(
                    tensor.name() + (count > 1 ? "[" + i + "]" : ""), shape, tensor, i * size))
        .toList();
  }

  private record Slice(String name, long[] shape, StoredTensor whole, long start)
      implements StoredTensor {
    @Override
    public Kind kind() {
      return whole.kind();
    }

    @Override
    public String dtype() {
      return whole.dtype();
    }

    @Override
    public void read(long from, float[] into, int offset, int length) {
      whole.read(start + from, into, offset, length);
    }

    @Override
    public void read(long from, double[] into, int offset, int length) {
      whole.read(start + from, into, offset, length);
    }
  }
}
