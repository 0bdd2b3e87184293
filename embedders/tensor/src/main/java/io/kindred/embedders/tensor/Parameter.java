package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;

/** Named weights that stay on a device between steps. {@link Tape#of} brings them into a step. */
@PublicApi(Tier.ADVANCED)
public final class Parameter {
  final Buffer buffer;
  final int[] shape;
  private final Device device;
  private final String name;
  private boolean frozen;
  private boolean decays = true;

  /** Copies the values to the device. */
  public Parameter(Device device, String name, float[] values, int... shape) {
    this.device = device;
    this.name = name;
    this.shape = shape.clone();
    if (values.length == 0 || values.length != Shapes.size(shape)) {
      throw new IllegalArgumentException(
          name + ": " + values.length + " values for shape " + Arrays.toString(shape));
    }
    try (Tape tape = Tape.inference(device)) {
      this.buffer = tape.backend().keep(values);
    }
  }

  public Device device() {
    return device;
  }

  public String name() {
    return name;
  }

  public int[] shape() {
    return shape.clone();
  }

  public int size() {
    return buffer.size();
  }

  /** A copy of the values on the host. */
  public float[] toFloats() {
    try (Tape tape = Tape.inference(device)) {
      return tape.of(this).toFloats();
    }
  }

  /** Overwrites the values. Nothing else may be reading them. */
  public void assign(float[] values) {
    try (Tape tape = Tape.inference(device)) {
      tape.backend().affine(tape.constant(values, shape).buffer, 1, 0, buffer);
    }
  }

  /** Overwrites the values on the device, within a step whose gradients do not need them. */
  public void assign(Tensor values) {
    if (!Arrays.equals(values.shape, shape)) {
      throw Shapes.mismatch("assign", shape, values.shape);
    }
    values.tape().backend().affine(values.buffer, 1, 0, buffer);
  }

  /** Keeps gradients away from now on, so that no optimiser changes it. */
  public void freeze() {
    frozen = true;
  }

  public boolean isFrozen() {
    return frozen;
  }

  /** Keeps AdamW's weight decay away from now on. */
  public void exemptFromDecay() {
    decays = false;
  }

  /** Takes one step of Adam on the device, which updates the two moments too. */
  public void descend(Tensor gradient, AdamUpdate update, Parameter mean, Parameter square) {
    Backend.Moments moments = new Backend.Moments(mean.buffer, square.buffer);
    AdamUpdate own =
        decays ? update : new AdamUpdate(update.rate(), update.epsilon(), update.penalty(), 1);
    gradient.tape().backend().adam(own, gradient.buffer, moments, buffer);
  }
}
