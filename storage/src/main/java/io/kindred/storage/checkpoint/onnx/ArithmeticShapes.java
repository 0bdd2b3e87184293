package io.kindred.storage.checkpoint.onnx;

import static io.kindred.storage.checkpoint.onnx.OnnxStep.require;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The shapes that computing operators give, by ONNX's "Operators.md". */
final class ArithmeticShapes {
  private static final Set<String> KEEPING =
      Set.of(
          """
          Abs BatchNormalization Cast Ceil Celu Clip Cos CumSum DequantizeLinear Dropout \
          DynamicQuantizeLinear Elu Erf Exp Floor Gelu GroupNormalization HardSigmoid HardSwish \
          Identity InstanceNormalization LayerNormalization LeakyRelu Log LogSoftmax \
          LpNormalization LRN Mish Neg Not PRelu QuantizeLinear Reciprocal Relu RMSNormalization \
          Round Selu Sigmoid Sign Sin Softmax Softplus Softsign Sqrt Tanh Trilu\
          """
              .split(" ", -1));

  private static final Set<String> BROADCASTING =
      Set.of(
          """
          Add And Div Equal Greater GreaterOrEqual Less LessOrEqual Max Mean Min Mod Mul Or Pow \
          Sub Sum Where\
          """
              .split(" ", -1));

  /** An image's batch and channels come before its own axes. */
  private static final int LEADING = 2;

  private ArithmeticShapes() {}

  /** The shape of the first output; see {@link OnnxStep} for when there is none. */
  static long[] of(OnnxStep step) {
    if (KEEPING.contains(step.type())) {
      return step.shape(0);
    } else if (BROADCASTING.contains(step.type())) {
      return IntStream.range(0, step.inputCount())
          .mapToObj(step::shape)
          .reduce(new long[0], ArithmeticShapes::broadcast);
    } else if (step.type().startsWith("Reduce")) {
      return reduce(step);
    }
    return switch (step.type()) {
      case "Conv", "ConvInteger" -> slide(step, step.shape(1)[0]);
      case "MaxPool", "AveragePool" -> slide(step, step.shape(0)[1]);
      case "ConvTranspose" -> spread(step);
      case "GlobalAveragePool", "GlobalMaxPool" -> poolGlobally(step.shape(0));
      case "Gemm" ->
          new long[] {
            step.shape(0)[(int) step.entry("transA", 0, 0)],
            step.shape(1)[1 - (int) step.entry("transB", 0, 0)]
          };
      case "MatMul", "MatMulInteger" -> multiply(step.shape(0), step.shape(1));
      default -> throw new IllegalArgumentException("no rule for " + step.type());
    };
  }

  static long[] broadcast(long[] left, long[] right) {
    long[] result = (left.length >= right.length ? left : right).clone();
    long[] shorter = left.length >= right.length ? right : left;
    for (int i = 0, axis = result.length - shorter.length; i < shorter.length; i++, axis++) {
      require(result[axis] == shorter[i] || result[axis] == 1 || shorter[i] == 1);
      result[axis] = result[axis] == 1 ? shorter[i] : result[axis];
    }
    return result;
  }

  /** The sizes of a convolution's or a pooling's window. */
  static long[] kernel(OnnxStep step) {
    if (step.hasAttribute("kernel_shape")) {
      return Arrays.stream(step.operation().integers("kernel_shape")).asLongStream().toArray();
    }
    return Arrays.stream(step.shape(1)).skip(LEADING).toArray();
  }

  private static long[] slide(OnnxStep step, long channels) {
    long[] shape = step.shape(0);
    shape[1] = channels;
    for (int axis = 0; axis < shape.length - LEADING; axis++) {
      long size = shape[LEADING + axis];
      long stride = step.entry("strides", axis, 1);
      long room = size + padding(step, axis) - reach(step, axis);
      long places = (room + step.entry("ceil_mode", 0, 0) * (stride - 1)) / stride + 1;
      // Rounding up never adds a window that would start in the padding at the end.
      if (step.entry("ceil_mode", 0, 0) == 1
          && (places - 1) * stride >= size + step.entry("pads", axis, 0)) {
        places--;
      }
      require(room >= 0 || padsToSame(step));
      shape[LEADING + axis] = padsToSame(step) ? (size + stride - 1) / stride : places;
    }
    return shape;
  }

  private static long[] spread(OnnxStep step) {
    require(!step.hasAttribute("output_shape"));
    long[] shape = step.shape(0);
    shape[1] = step.shape(1)[1] * step.entry("group", 0, 1);
    for (int axis = 0; axis < shape.length - LEADING; axis++) {
      long stride = step.entry("strides", axis, 1);
      long last = reach(step, axis) + step.entry("output_padding", axis, 0) - padding(step, axis);
      shape[LEADING + axis] =
          (shape[LEADING + axis] - 1) * stride + (padsToSame(step) ? stride : last);
    }
    return shape;
  }

  private static boolean padsToSame(OnnxStep step) {
    return step.operation().text("auto_pad", "").startsWith("SAME");
  }

  private static long reach(OnnxStep step, int axis) {
    return (kernel(step)[axis] - 1) * step.entry("dilations", axis, 1) + 1;
  }

  private static long padding(OnnxStep step, int axis) {
    return step.entry("pads", axis, 0) + step.entry("pads", kernel(step).length + axis, 0);
  }

  private static long[] poolGlobally(long[] shape) {
    Arrays.fill(shape, LEADING, shape.length, 1);
    return shape;
  }

  /** As NumPy's {@code matmul}: a vector loses its axis, and leading axes broadcast. */
  private static long[] multiply(long[] left, long[] right) {
    LongStream.Builder shape = LongStream.builder();
    Arrays.stream(broadcast(leading(left), leading(right))).forEach(shape);
    if (left.length > 1) {
      shape.add(left[left.length - 2]);
    }
    if (right.length > 1) {
      shape.add(right[right.length - 1]);
    }
    return shape.build().toArray();
  }

  private static long[] leading(long[] matrices) {
    return Arrays.copyOf(matrices, Math.max(0, matrices.length - 2));
  }

  private static long[] reduce(OnnxStep step) {
    long[] shape = step.shape(0);
    long[] axes = step.integers("axes", 1);
    boolean[] reduced = new boolean[shape.length];
    Arrays.fill(reduced, axes.length == 0 && step.entry("noop_with_empty_axes", 0, 0) == 0);
    Arrays.stream(axes).forEach(axis -> reduced[OnnxStep.axis(axis, shape.length)] = true);
    boolean keeps = step.entry("keepdims", 0, 1) == 1;
    return IntStream.range(0, shape.length)
        .filter(axis -> keeps || !reduced[axis])
        .mapToLong(axis -> reduced[axis] ? 1 : shape[axis])
        .toArray();
  }
}
