package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/**
 * The primitive operations, on row-major buffers. Each writes all of {@code out} unless it says
 * otherwise. An instance serves one tape at a time, on one thread; buffers from {@link #keep} may
 * be read by any number of instances at once.
 */
@PublicApi(Tier.ADVANCED)
public interface Backend {
  /** Starts a step. */
  void begin();

  /** Ends the step, and takes back every buffer but those from {@link #keep}. */
  void end();

  /** A buffer of undefined content. */
  Buffer allocate(int size);

  /** A buffer that is only read. It may share the array. */
  Buffer upload(float[] values);

  /** A copy of the values that outlives the step. */
  Buffer keep(float[] values);

  /** Copies to the host: the only primitive that does. */
  float[] download(Buffer buffer);

  void fill(float value, Buffer out);

  /** Applies a function to each value. {@code out} may be {@code x}, for {@code RELU} only. */
  void map(Unary function, Buffer x, Buffer out);

  /** {@code scale * x + shift}. {@code out} may be {@code x}. */
  void affine(Buffer x, float scale, float shift, Buffer out);

  /** Applies a function to each pair. For {@code ADD}, {@code out} may be {@code left}. */
  void combine(Binary function, Buffer left, Buffer right, Broadcast shapes, Buffer out);

  /** Collapses an axis. */
  void reduce(Reduction reduction, Buffer x, Axis axis, Buffer out);

  /** Multiplies a batch of matrices. */
  void multiply(Buffer left, Buffer right, Product product, Buffer out);

  /** Copies positions {@code start} and up of an axis of {@code x}, as many as fill {@code out}. */
  void slice(Buffer x, Axis axis, int start, Buffer out);

  /** Overwrites positions {@code start} and up of an axis of {@code out}, and leaves the rest. */
  void paste(Buffer x, Axis axis, int start, Buffer out);

  /** Reorders axes: axis {@code i} of the result is axis {@code order[i]} of {@code x}. */
  void permute(Buffer x, int[] shape, int[] order, Buffer out);

  /** Copies row {@code rows[i]} of {@code x} to row {@code i}. */
  void gather(Buffer x, int[] rows, int width, Buffer out);

  /** Folds row {@code i} of {@code x} into what row {@code rows[i]} of {@code out} holds. */
  void scatter(Reduction reduction, Buffer x, int[] rows, int width, Buffer out);

  /**
   * Sorts downwards along an axis; equal values keep their order.
   *
   * @return the order, for {@link #unsort}
   */
  Buffer sort(Buffer x, Axis axis, Buffer out);

  /** Moves each value to where {@link #sort} took the value at its place from. */
  void unsort(Buffer x, Buffer order, Axis axis, Buffer out);

  /** Updates weights and their moments in place. */
  void adam(AdamUpdate update, Buffer gradient, Moments moments, Buffer weights);

  /** Adam's running means of a gradient and of its square. */
  record Moments(Buffer mean, Buffer square) {}
}
