package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxStep.require;
import static io.kindred.storage.checkpoint.onnx.OnnxStep.size;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The shapes that operators give which only move values, by ONNX's "Operators.md". */
final class LayoutShapes {
  /** The positions that a {@code Slice} takes along one axis. */
  record Range(int axis, long start, long stride, long count) {}

  private LayoutShapes() {}

  /** The shape of an output, or nothing for an operator of another kind. */
  static Optional<long[]> of(OnnxStep step, int output) {
    return Optional.ofNullable(
        switch (step.type()) {
          case "Shape" -> new long[] {sizes(step).length};
          case "ConstantOfShape" -> step.integers(0);
          case "Expand" -> ArithmeticShapes.broadcast(step.shape(0), step.integers(1));
          case "Flatten" -> flatten(step);
          case "Reshape" -> reshape(step);
          case "Transpose" -> transpose(step);
          case "Squeeze" -> squeeze(step);
          case "Unsqueeze" -> unsqueeze(step);
          case "Concat" -> concat(step);
          case "Split" -> split(step, output);
          case "Gather" -> gather(step);
          case "Slice" -> slice(step);
          case "Pad" -> pad(step);
          case "Resize", "Upsample" -> resize(step);
          default -> null;
        });
  }

  /** What a {@code Shape} gives. */
  static long[] sizes(OnnxStep step) {
    long[] shape = step.shape(0);
    return Arrays.copyOfRange(
        shape,
        (int) position(step.entry("start", 0, 0), shape.length),
        (int) position(step.entry("end", 0, shape.length), shape.length));
  }

  private static long position(long written, long size) {
    return Math.max(0, Math.min(size, written < 0 ? written + size : written));
  }

  private static long[] flatten(OnnxStep step) {
    long[] shape = step.shape(0);
    int axis = (int) position(step.entry("axis", 0, 1), shape.length);
    return new long[] {
      size(Arrays.copyOf(shape, axis)), size(Arrays.copyOfRange(shape, axis, shape.length))
    };
  }

  private static long[] reshape(OnnxStep step) {
    long[] before = step.shape(0);
    long[] shape = step.integers("shape", 1);
    Arrays.setAll(shape, axis -> shape[axis] == 0 ? before[axis] : shape[axis]);
    long rest = size(before) / Math.abs(size(shape));
    Arrays.setAll(shape, axis -> shape[axis] == -1 ? rest : shape[axis]);
    require(size(shape) == size(before));
    return shape;
  }

  private static long[] transpose(OnnxStep step) {
    long[] shape = step.shape(0);
    return IntStream.range(0, shape.length)
        .mapToLong(axis -> shape[(int) step.entry("perm", axis, shape.length - 1 - axis)])
        .toArray();
  }

  private static long[] squeeze(OnnxStep step) {
    long[] shape = step.shape(0);
    List<Integer> axes = axes(step, shape.length);
    return IntStream.range(0, shape.length)
        .filter(axis -> axes.isEmpty() ? shape[axis] != 1 : !axes.contains(axis))
        .mapToLong(axis -> shape[axis])
        .toArray();
  }

  private static long[] unsqueeze(OnnxStep step) {
    long[] before = step.shape(0);
    long[] shape = new long[before.length + step.integers("axes", 1).length];
    List<Integer> axes = axes(step, shape.length);
    for (int axis = 0, next = 0; axis < shape.length; axis++) {
      shape[axis] = axes.contains(axis) ? 1 : before[next++];
    }
    return shape;
  }

  private static List<Integer> axes(OnnxStep step, int rank) {
    return Arrays.stream(step.integers("axes", 1))
        .mapToObj(axis -> OnnxStep.axis(axis, rank))
        .toList();
  }

  private static long[] concat(OnnxStep step) {
    long[] shape = step.shape(0);
    int axis = step.axis(1);
    shape[axis] = IntStream.range(0, step.inputCount()).mapToLong(i -> step.shape(i)[axis]).sum();
    return shape;
  }

  private static long[] split(OnnxStep step, int output) {
    long[] shape = step.shape(0);
    int axis = step.axis(0);
    long[] parts = step.integers("split", 1);
    long even = (shape[axis] + step.outputs().size() - 1) / step.outputs().size();
    shape[axis] = parts.length > 0 ? parts[output] : Math.min(even, shape[axis] - output * even);
    return shape;
  }

  private static long[] gather(OnnxStep step) {
    long[] shape = step.shape(0);
    int axis = step.axis(0);
    return Stream.of(
            Arrays.copyOf(shape, axis),
            step.shape(1),
            Arrays.copyOfRange(shape, axis + 1, shape.length))
        .flatMapToLong(Arrays::stream)
        .toArray();
  }

  private static long[] slice(OnnxStep step) {
    long[] shape = step.shape(0);
    ranges(step).forEach(range -> shape[range.axis] = range.count);
    return shape;
  }

  static List<Range> ranges(OnnxStep step) {
    long[] shape = step.shape(0);
    long[] starts = step.integers("starts", 1);
    long[] ends = step.integers("ends", 2);
    long[] axes = step.integers("axes", 3);
    long[] strides = step.integers("steps", 4);
    List<Range> ranges = new ArrayList<>();
    for (int i = 0; i < starts.length; i++) {
      int axis = OnnxStep.axis(axes.length > 0 ? axes[i] : i, shape.length);
      long stride = strides.length > 0 ? strides[i] : 1;
      require(stride > 0);
      long start = position(starts[i], shape[axis]);
      long length = Math.max(0, position(ends[i], shape[axis]) - start);
      ranges.add(new Range(axis, start, stride, -Math.floorDiv(-length, stride)));
    }
    return ranges;
  }

  private static long[] pad(OnnxStep step) {
    long[] shape = step.shape(0);
    long[] pads = step.integers("pads", 1);
    require(pads.length == 2 * shape.length && !step.has(3));
    Arrays.setAll(shape, axis -> shape[axis] + pads[axis] + pads[shape.length + axis]);
    return shape;
  }

  /** Its last input is the fourth, of sizes, or else holds factors. */
  private static long[] resize(OnnxStep step) {
    require(!step.hasAttribute("axes"));
    if (step.has(3)) {
      return step.integers(3);
    }
    long[] shape = step.shape(0);
    double[] factors = step.value(step.has(2) ? 2 : 1);
    Arrays.setAll(shape, axis -> (long) (shape[axis] * factors[axis]));
    return shape;
  }
}
