package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which values of a tensor share a scale. Each axis is cut into blocks, of which the last may be
 * short, and the scales lie in the row-major order of the blocks. With act-order, an index says for
 * each column which block it belongs to.
 */
public final class Grouping {
  private static final int MAX_INDEX = 1 << 22;

  private final long[] extents;
  private final long[] blocks;

  private final @Nullable StoredTensor index;

  private Grouping(long[] extents, long[] blocks, @Nullable StoredTensor index) {
    this.extents = extents;
    this.blocks = blocks;

    this.index = index;
  }

  /** Runs of so many values, whatever the shape. */
  public static Grouping runs(long size, long run) {
    PackingException.require(run > 0, "its block size is not stated");
    return new Grouping(new long[] {size}, new long[] {Math.min(run, size)}, null);
  }

  /**
   * One scale for the tensor, or one for each position of an axis, counted from the end if
   * negative.
   */
  public static Grouping channels(long[] shape, long axis, long scales) {
    long size = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    if (scales == 1) {
      return runs(size, size);
    }
    PackingException.require(
        axis >= -shape.length && axis < shape.length, "its scales lie along no axis");
    int own = Math.floorMod(axis, shape.length);
    long run = Arrays.stream(shape).skip(own + 1L).reduce(1, Math::multiplyExact);
    long outer = size / run / shape[own];
    return new Grouping(new long[] {outer, shape[own] * run}, new long[] {outer, run}, null);
  }

  /**
   * Blocks, as many along each axis as the scales have.
   *
   * @param stated the block sizes of the last axes, as far as they are known; one that does not fit
   *     is passed over, since a configuration describes only most of a model's weights
   */
  public static Grouping blocks(long[] shape, long[] counts, long... stated) {
    PackingException.require(
        shape.length == counts.length && shape.length > 0, "its scales do not fit its shape");
    long[] blocks = new long[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      int position = axis - shape.length + stated.length;
      blocks[axis] = blockSize(shape[axis], counts[axis], position < 0 ? 0 : stated[position]);
    }
    return new Grouping(shape.clone(), blocks, null);
  }

  private static long blockSize(long extent, long count, long stated) {
    PackingException.require(count > 0 && count <= extent, "its scales do not fit its shape");
    if (stated > 0 && stated <= extent && ceilDiv(extent, stated) == count) {
      return stated;
    }
    long size = extent % count == 0 ? extent / count : 2 * Long.highestOneBit(extent / count);
    PackingException.require(ceilDiv(extent, size) == count, "its group size is not stated");
    return size;
  }

  /** The same with the blocks of the last axis chosen by an index. */
  public Grouping indexed(StoredTensor groups) {
    int axis = extents.length - 1;
    PackingException.require(
        groups.size() == extents[axis] && groups.size() <= MAX_INDEX,
        "its group index does not fit its shape");
    float[] values = groups.toFloats();
    boolean inOrder = true;
    for (int i = 0; i < values.length; i++) {
      PackingException.require(
          values[i] >= 0 && values[i] < count(axis),
          "its group index names a group that it has not");
      inOrder &= (long) values[i] == i / blocks[axis];
    }
    // The index stays in the file: a mixture of experts has tens of thousands of them.
    return inOrder ? this : new Grouping(extents, blocks, groups);
  }

  /** How many scales there are. */
  long groups() {
    return IntStream.range(0, extents.length).mapToLong(this::count).reduce(1, Math::multiplyExact);
  }

  long rowLength() {
    return extents[extents.length - 1];
  }

  /** How many neighbours in a row share a scale, unless the row is indexed. */
  long run() {
    return blocks[blocks.length - 1];
  }

  long groupsInRow() {
    return count(extents.length - 1);
  }

  @Nullable StoredTensor columnIndex() {
    return index;
  }

  /** The position of a row's first scale. */
  long firstGroup(long row) {
    long group = 0;
    long stride = groupsInRow();
    long rest = row;
    for (int axis = extents.length - 2; axis >= 0; axis--) {
      group += rest % extents[axis] / blocks[axis] * stride;
      rest /= extents[axis];
      stride *= count(axis);
    }
    return group;
  }

  private long count(int axis) {
    return ceilDiv(extents[axis], blocks[axis]);
  }

  private static long ceilDiv(long dividend, long divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
