package io.kindred.embedders.tensor;

import io.kindred.embedders.tensor.Product.Transpose;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable row-major array of floats, alive until its {@link Tape} closes. Every operation is
 * differentiable. Arithmetic broadcasts as in NumPy; a negative axis counts from the end; a "row"
 * is an entry of the first axis. An index array must stay unchanged until the tape closes.
 */
@PublicApi(Tier.ADVANCED)
public final class Tensor {
  final Buffer buffer;
  final int[] shape;
  boolean tracked;
  private final Tape tape;
  private @Nullable Tensor gradient;
  private boolean ownsGradient;

  Tensor(Tape tape, Buffer buffer, int[] shape) {
    this.tape = tape;
    this.buffer = buffer;
    this.shape = shape;
  }

  public Tape tape() {
    return tape;
  }

  public int[] shape() {
    return shape.clone();
  }

  /** The number of values. */
  public int size() {
    return buffer.size();
  }

  /** The length of an axis. */
  public int size(int axis) {
    return shape[Shapes.axis(shape, axis)];
  }

  /** Copies the values to the host, which on a GPU waits for all work so far. */
  public float[] toFloats() {
    return size() == 0 ? new float[0] : tape.backend().download(buffer);
  }

  /** Copies the values to the host, split along the first axis. */
  public List<float[]> toRows() {
    float[] values = toFloats();
    int width = values.length / size(0);
    return IntStream.range(0, size(0))
        .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width))
        .toList();
  }

  /** Copies the only value to the host. */
  public float item() {
    if (size() != 1) {
      throw new IllegalStateException(this + " is not a single value");
    }
    return toFloats()[0];
  }

  /** The gradient after {@link Tape#backward}; empty if none arrived. */
  public Optional<Tensor> gradient() {
    return Optional.ofNullable(gradient);
  }

  /** The same values, through which no gradient flows. */
  public Tensor detach() {
    return new Tensor(tape, buffer, shape);
  }

  public Tensor add(Tensor other) {
    return Arithmetic.add(this, other);
  }

  public Tensor add(float value) {
    return Arithmetic.affine(this, 1, value);
  }

  public Tensor sub(Tensor other) {
    return Arithmetic.subtract(this, other);
  }

  public Tensor mul(Tensor other) {
    return Arithmetic.multiply(this, other);
  }

  public Tensor mul(float factor) {
    return Arithmetic.affine(this, factor, 0);
  }

  public Tensor div(Tensor other) {
    return Arithmetic.divide(this, other);
  }

  public Tensor neg() {
    return mul(-1);
  }

  public Tensor square() {
    return mul(this);
  }

  /** The larger of each pair; in a tie the gradient goes to {@code other}. */
  public Tensor maximum(Tensor other) {
    return Arithmetic.maximum(this, other);
  }

  public Tensor relu() {
    return Functions.apply(Unary.RELU, this);
  }

  public Tensor leakyRelu(float slope) {
    return relu().mul(1 - slope).add(mul(slope));
  }

  public Tensor sigmoid() {
    return Functions.apply(Unary.SIGMOID, this);
  }

  public Tensor tanh() {
    return Functions.apply(Unary.TANH, this);
  }

  public Tensor softplus() {
    return Functions.apply(Unary.SOFTPLUS, this);
  }

  public Tensor silu() {
    return mul(sigmoid());
  }

  /** GELU in its tanh form. */
  public Tensor gelu() {
    return Functions.gelu(this);
  }

  public Tensor abs() {
    return Functions.apply(Unary.ABS, this);
  }

  public Tensor exp() {
    return Functions.apply(Unary.EXP, this);
  }

  public Tensor log() {
    return Functions.apply(Unary.LOG, this);
  }

  /** The square root, whose gradient at 0 is infinite: add an epsilon first. */
  public Tensor sqrt() {
    return Functions.apply(Unary.SQRT, this);
  }

  public Tensor sin() {
    return Functions.apply(Unary.SIN, this);
  }

  public Tensor cos() {
    return Functions.apply(Unary.COS, this);
  }

  /** In training, zeroes this share of the values and scales up the rest. */
  public Tensor dropout(float rate) {
    return Functions.dropout(this, rate);
  }

  /** The sum of all values, as a scalar. */
  public Tensor sum() {
    return reshape(size()).sum(0);
  }

  /** Sums an axis away; {@link #unsqueeze} puts it back for broadcasting. */
  public Tensor sum(int axis) {
    return Reductions.squeeze(Reductions.sum(this, axis), axis);
  }

  public Tensor mean() {
    return sum().mul(1f / size());
  }

  public Tensor mean(int axis) {
    return sum(axis).mul(1f / size(axis));
  }

  /** The largest values along an axis, which goes away. Ties share the gradient. */
  public Tensor max(int axis) {
    return Reductions.squeeze(Reductions.max(this, axis), axis);
  }

  /** {@code log(sum(exp(x)))} along an axis, which goes away, without overflow. */
  public Tensor logSumExp(int axis) {
    return Reductions.squeeze(Reductions.logSumExp(this, axis), axis);
  }

  /** {@code x - logSumExp(x)} along an axis: half a Sinkhorn round. */
  public Tensor logSoftmax(int axis) {
    return sub(Reductions.logSumExp(this, axis));
  }

  /** Softmax along an axis. To mask, first add a large finite negative number. */
  public Tensor softmax(int axis) {
    return Reductions.softmax(this, axis);
  }

  /** Gives the last axis mean 0 and variance 1: layer normalisation without its weights. */
  public Tensor normalize(float epsilon) {
    return Reductions.normalize(this, epsilon);
  }

  /** {@code [..., m, k] x [..., k, n]}; the leading axes broadcast. */
  public Tensor matmul(Tensor other) {
    return Products.matmul(this, other, Transpose.NEITHER);
  }

  /** This times the other's transpose: {@code [..., m, k] x [..., n, k]}. */
  public Tensor matmulTransposed(Tensor other) {
    return Products.matmul(this, other, Transpose.RIGHT);
  }

  /** This one's transpose times the other: {@code [..., k, m] x [..., k, n]}. */
  public Tensor transposedMatmul(Tensor other) {
    return Products.matmul(this, other, Transpose.LEFT);
  }

  /** {@code [..., in] x [in, out] + [out]}. */
  public Tensor linear(Tensor weight, Tensor bias) {
    return Products.linear(this, weight, bias, /* rectify= */ false);
  }

  /** {@link #linear} and {@link #relu} in one buffer. */
  public Tensor linearRelu(Tensor weight, Tensor bias) {
    return Products.linear(this, weight, bias, /* rectify= */ true);
  }

  /** The same values in another shape, in which one size may be -1. */
  public Tensor reshape(int... sizes) {
    return Layouts.reshape(this, sizes);
  }

  /** Inserts an axis of length 1, which is {@code axis} of the result. */
  public Tensor unsqueeze(int axis) {
    return Layouts.unsqueeze(this, axis);
  }

  /** Axis {@code i} of the result is axis {@code order[i]} of this. */
  public Tensor permute(int... order) {
    return Layouts.permute(this, order.clone());
  }

  /** Swaps the last two axes. */
  public Tensor transpose() {
    return Layouts.transpose(this);
  }

  public Tensor broadcastTo(int... sizes) {
    return Arithmetic.broadcast(this, sizes.clone());
  }

  /** Positions {@code from} (inclusive) to {@code to} (exclusive) of an axis. */
  public Tensor slice(int axis, int from, int to) {
    return Layouts.slice(this, Shapes.axis(shape, axis), from, to);
  }

  public static Tensor concat(int axis, Tensor... parts) {
    return Layouts.concat(axis, parts.clone());
  }

  public static Tensor concat(int axis, List<Tensor> parts) {
    return Layouts.concat(axis, parts.toArray(Tensor[]::new));
  }

  /**
   * A function's result, of a shape known beforehand, without keeping what it made on the way. The
   * function may use no tensor or parameter but its inputs; in training it runs twice.
   */
  public static Tensor recomputed(
      Function<List<Tensor>, Tensor> function, List<Tensor> inputs, int... shape) {
    return new Recomputation(function, inputs).run(shape.clone());
  }

  /** The given rows, which may repeat. */
  public Tensor gather(int[] rows) {
    return Rows.gather(this, rows);
  }

  /** Adds row {@code i} into row {@code segments[i]} of {@code count} rows; any order will do. */
  public Tensor segmentSum(int[] segments, int count) {
    return Rows.sum(this, segments, count);
  }

  /**
   * A sparse matrix times this one: adds row {@code rows[i]}, times {@code weights[i]}, into row
   * {@code segments[i]} of {@code count} rows.
   */
  public Tensor gatherSum(int[] rows, float[] weights, int[] segments, int count) {
    return Rows.gatherSum(this, rows, weights, segments, count);
  }

  /** The mean of each segment's rows, or 0 if it has none. */
  public Tensor segmentMean(int[] segments, int count) {
    return Rows.mean(this, segments, count);
  }

  /** The maximum of each segment's rows, or 0 if it has none. */
  public Tensor segmentMax(int[] segments, int count) {
    return Rows.max(this, segments, count);
  }

  /** Softmax of each column over the rows of each segment. */
  public Tensor segmentSoftmax(int[] segments, int count) {
    return Rows.softmax(this, segments, count);
  }

  /** Splits consecutive sets of rows, {@code [sum(sizes), d]}, into {@code [sets, length, d]}. */
  public Tensor padSets(int[] sizes, int length) {
    return Sets.pad(this, sizes, length);
  }

  /** Sorts downwards along an axis, each line by itself. */
  public Tensor sortDescending(int axis) {
    return Sets.sort(this, Shapes.axis(shape, axis));
  }

  /**
   * Sorts each column of each set in {@code [sets, length, d]} downwards, within the set's first
   * {@code sizes[set]} rows. The padding stays last, as zeros, even after negative values.
   */
  public Tensor sortColumns(int[] sizes) {
    return Sets.sortColumns(this, sizes);
  }

  @Override
  public String toString() {
    return "tensor " + Arrays.toString(shape);
  }

  /** Runs the primitive that fills this tensor. Back ends never see an empty result. */
  Tensor compute(Consumer<Backend> primitive) {
    if (size() > 0) {
      primitive.accept(tape.backend());
    }
    return this;
  }

  /** Adds to the gradient; the share is worked out only if this tensor wants one. */
  void accumulate(Supplier<Tensor> share) {
    if (!tracked || size() == 0) {
      return;
    }
    Tensor addend = share.get();
    if (gradient == null) {
      gradient = addend;
      return;
    }
    // The first share may be another tensor's gradient too, so it must not be added to in place.
    Tensor sum = ownsGradient ? gradient : tape.allocate(shape);
    tape.backend()
        .combine(Binary.ADD, gradient.buffer, addend.buffer, Broadcast.aligned(size()), sum.buffer);
    gradient = sum;
    ownsGradient = true;
  }
}
