package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One step of computation: it owns the memory of its tensors, and in training remembers how to send
 * gradients back through them.
 *
 * <pre>{@code
 * try (Tape tape = Tape.training(device, random)) {
 *   Tensor inputs = tape.constant(values, rows, width);
 *   adam.step(Losses.meanSquaredError(model.apply(inputs), tape.constant(targets, rows, 1)));
 * }
 * }</pre>
 *
 * <p>A tape belongs to the thread that opened it. Opening one is cheap, as each thread reuses its
 * memory. Tapes may nest; the outer one rests until the inner one closes.
 */
@PublicApi(Tier.ADVANCED)
public final class Tape implements AutoCloseable {
  /** A thread's innermost open tape, and the back ends that it has finished with. */
  private static final class ThreadState {
    final Map<Device, Deque<Backend>> idle = new EnumMap<>(Device.class);
    @Nullable Tape current;
  }

  private record Entry(Tensor result, Consumer<Tensor> backward) {}

  private static final ThreadLocal<ThreadState> THREADS = ThreadLocal.withInitial(ThreadState::new);

  private final ThreadState thread = THREADS.get();
  private final @Nullable Tape outer = thread.current;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<Parameter, Tensor> parameters = new HashMap<>();
  private final Device device;
  private final Deque<Backend> idle;
  private final Backend backend;
  private final @Nullable Random random;
  private boolean recording;

  private Tape(Device device, @Nullable Random random) {
    this.device = device;
    this.random = random;
    this.recording = random != null;
    this.idle = thread.idle.computeIfAbsent(device, unused -> new ArrayDeque<>());
    this.backend = idle.isEmpty() ? device.newBackend() : idle.pop();
    backend.begin();
    thread.current = this;
  }

  /** A tape that records gradients, and draws dropout masks from {@code random}. */
  public static Tape training(Device device, Random random) {
    return new Tape(device, random);
  }

  /** A tape with neither gradients nor dropout. Many may read the same parameters at once. */
  public static Tape inference(Device device) {
    return new Tape(device, null);
  }

  /** A tensor without a gradient. The array may be shared: leave it alone until the tape closes. */
  public Tensor constant(float[] values, int... shape) {
    if (Shapes.size(shape) != values.length) {
      throw new IllegalArgumentException(
          values.length + " values do not fill shape " + Arrays.toString(shape));
    }
    return new Tensor(this, backend().upload(values), shape.clone());
  }

  /** Arrays of one length, copied into a constant of the shape {@code [arrays, length]}. */
  public Tensor rows(List<float[]> arrays) {
    int length = arrays.get(0).length;
    float[] values = new float[Math.multiplyExact(arrays.size(), length)];
    for (int row = 0; row < arrays.size(); row++) {
      if (arrays.get(row).length != length) {
        throw new IllegalArgumentException(
            "rows of " + length + " and " + arrays.get(row).length + " values");
      }
      System.arraycopy(arrays.get(row), 0, values, row * length, length);
    }
    return constant(values, arrays.size(), length);
  }

  /** A constant of one repeated value. */
  public Tensor full(float value, int... shape) {
    Tensor result = allocate(shape.clone());
    result.compute(backend -> backend.fill(value, result.buffer));
    return result;
  }

  public Tensor zeros(int... shape) {
    return full(0, shape);
  }

  /** Like {@link #constant}, but it receives a {@link Tensor#gradient}. */
  public Tensor variable(float[] values, int... shape) {
    Tensor variable = constant(values, shape);
    variable.tracked = recording;
    return variable;
  }

  /** A parameter's current value. */
  public Tensor of(Parameter parameter) {
    if (parameter.device() != device) {
      throw new IllegalArgumentException(
          parameter.name() + " lives on " + parameter.device() + ", the tape on " + device);
    }
    if (random == null || parameter.isFrozen()) {
      return new Tensor(this, parameter.buffer, parameter.shape);
    }
    Tensor tensor =
        parameters.computeIfAbsent(parameter, used -> new Tensor(this, used.buffer, used.shape));
    tensor.tracked = true;
    return tensor;
  }

  /** Sends the gradient of a single value back to every variable and parameter, once per tape. */
  public void backward(Tensor loss) {
    if (!recording) {
      throw new IllegalStateException("backward needs a training tape, and runs once on it");
    }
    if (loss.tape() != this || loss.size() != 1) {
      throw new IllegalArgumentException("the loss must be one value of this tape, not " + loss);
    }
    recording = false;
    loss.accumulate(() -> full(1, loss.shape));
    for (int i = entries.size() - 1; i >= 0; i--) {
      Entry entry = entries.get(i);
      entry.result().gradient().ifPresent(entry.backward());
    }
  }

  /** A parameter's gradient after {@link #backward}; empty if the loss did not depend on it. */
  public Optional<Tensor> gradient(Parameter parameter) {
    return Optional.ofNullable(parameters.get(parameter)).flatMap(Tensor::gradient);
  }

  @Override
  public void close() {
    backend().end();
    idle.push(backend);
    thread.current = outer;
  }

  Backend backend() {
    if (thread.current != this) {
      throw new IllegalStateException("this tape is closed, or another is open inside it");
    }
    return backend;
  }

  Device device() {
    return device;
  }

  boolean usesParameters() {
    return !parameters.isEmpty();
  }

  public boolean isTraining() {
    return random != null;
  }

  /** The source of dropout masks and of any other noise in training; empty in inference. */
  public Optional<Random> random() {
    return Optional.ofNullable(random);
  }

  /** A tensor of undefined content, which takes over the shape array. */
  Tensor allocate(int[] shape) {
    return new Tensor(this, backend().allocate(Shapes.size(shape)), shape);
  }

  /** Remembers how a result hands its gradient to its inputs, if any of them wants one. */
  Tensor record(Tensor result, Consumer<Tensor> backward, Tensor... inputs) {
    for (Tensor input : inputs) {
      if (input.tape() != this) {
        throw new IllegalArgumentException(input + " belongs to another tape");
      }
      result.tracked |= recording && input.tracked;
    }
    if (result.tracked) {
      entries.add(new Entry(result, backward));
    }
    return result;
  }
}
