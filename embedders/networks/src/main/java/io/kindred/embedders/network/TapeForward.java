package io.kindred.embedders.network;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs a network on a {@link Tape}, differentiably in its inputs and its weights. If the inputs are
 * a {@linkplain Tape#variable variable}, then after {@link Tape#backward} each tensor of the trace
 * has its {@link Tensor#gradient}, one row for each example.
 */
@PublicApi(Tier.ADVANCED)
public final class TapeForward {
  private TapeForward() {}

  /** With the network's own weights, on inputs of the shape {@code [examples, input...]}. */
  public static Trace<Tensor> run(NeuralNetwork network, Tensor inputs) {
    return run(network, constants(inputs.tape(), network), inputs);
  }

  /**
   * With other weights, in the order and shapes of {@link NeuralNetwork#weights}.
   *
   * <p>MLPs of one architecture can run at once: give every weight and bias a leading axis, as
   * {@link #stacked} does. The inputs are then {@code [examples, features]}, shared by all, or
   * {@code [networks, examples, features]}, which is the shape of every later stage.
   */
  public static Trace<Tensor> run(NeuralNetwork network, List<Tensor> weights, Tensor inputs) {
    if (weights.size() != network.weights().size()) {
      throw new IllegalArgumentException(
          weights.size() + " tensors in place of " + network.weights().size());
    }
    Iterator<Tensor> next = weights.iterator();
    List<Tensor> before = new ArrayList<>(List.of(inputs));
    List<Tensor> after = new ArrayList<>(before);
    Shape shape = network.input();
    for (Layer layer : network.layers()) {
      Tensor x = after.get(after.size() - 1);
      if (layer instanceof WeightedLayer weighted) {
        x = operate(weighted, new Bound(next.next(), next.next()), shape, x);
      } else if (layer instanceof Pooling pooling) {
        x = pool(pooling, shape, x);
      } else if (layer instanceof Branch branch) {
        x = after.get(branch.from());
      } else if (layer instanceof Residual link) {
        x = x.add(after.get(link.from()));
      } else {
        x = x.reshape(x.size(0), shape.size());
      }
      shape = layer.outputShape(shape);
      before.add(x);
      after.add(layer.activation().apply(x));
    }
    return new Trace<>(before, after);
  }

  /** The network's weights, without gradients. */
  public static List<Tensor> constants(Tape tape, NeuralNetwork network) {
    return network.weights().stream()
        .map(each -> tape.constant(each.toFloats(), each.shape()))
        .toList();
  }

  /** The network's weights, each of which receives a gradient. */
  public static List<Tensor> variables(Tape tape, NeuralNetwork network) {
    return network.weights().stream()
        .map(each -> tape.variable(each.toFloats(), each.shape()))
        .toList();
  }

  /** The weights of networks of one architecture, as constants with a leading axis of networks. */
  public static List<Tensor> stacked(Tape tape, List<NeuralNetwork> networks) {
    List<List<Weights>> all = networks.stream().map(NeuralNetwork::weights).toList();
    List<Tensor> stacked = new ArrayList<>();
    for (Weights first : all.get(0)) {
      FloatBuffer values = FloatBuffer.allocate(all.size() * first.size());
      for (List<Weights> weights : all) {
        Weights own = weights.get(stacked.size());
        own.requireShape("an array of the batch", first.shape());
        values.put(own.toFloats());
      }
      int[] shape =
          IntStream.concat(IntStream.of(all.size()), Arrays.stream(first.shape())).toArray();
      stacked.add(tape.constant(values.array(), shape));
    }
    return stacked;
  }

  private record Bound(Tensor weight, Tensor bias) {}

  private static Tensor operate(WeightedLayer layer, Bound bound, Shape shape, Tensor x) {
    if (layer instanceof Convolution convolution) {
      int examples = x.size(0);
      Tensor patches = patches(convolution.window(), shape, x, 0).permute(2, 0, 3, 1);
      Tensor kernels = bound.weight.reshape(layer.outputs(), -1);
      Tensor y = patches.reshape(-1, kernels.size(1)).matmulTransposed(kernels).add(bound.bias);
      return y.reshape(examples, -1, layer.outputs())
          .transpose()
          .reshape(layer.outputShape(shape).batched(examples));
    } else if (layer instanceof Normalisation norm) {
      Tensor standard =
          norm.kind() == Normalisation.Kind.LAYER ? x.normalize((float) norm.epsilon()) : x;
      int[] perUnit = shape.isImage() ? new int[] {-1, 1, 1} : new int[] {-1};
      return standard.mul(bound.weight.reshape(perUnit)).add(bound.bias.reshape(perUnit));
    } else if (layer instanceof SelfAttention attention) {
      return attend(attention, bound, x);
    }
    return x.matmulTransposed(bound.weight)
        .add(bound.bias.unsqueeze(bound.bias.shape().length - 1));
  }

  private static Tensor attend(SelfAttention layer, Bound bound, Tensor x) {
    int examples = x.size(0);
    int tokens = x.size(1);
    int heads = layer.heads();
    Tensor projected =
        x.matmulTransposed(bound.weight.reshape(-1, layer.inputs()))
            .add(bound.bias.reshape(-1))
            .reshape(examples, tokens, 3 * heads, -1)
            .permute(0, 2, 1, 3);
    Tensor scores =
        projected.slice(1, 0, heads).matmulTransposed(projected.slice(1, heads, 2 * heads));
    Tensor shares = scores.mul((float) (1 / Math.sqrt(projected.size(3)))).softmax(-1);
    return shares
        .matmul(projected.slice(1, 2 * heads, 3 * heads))
        .permute(0, 2, 1, 3)
        .reshape(examples, tokens, -1);
  }

  private static Tensor pool(Pooling layer, Shape shape, Tensor x) {
    Tensor pooled;
    if (layer.kind() == Pooling.Kind.MAX) {
      pooled = patches(layer.window(), shape, x, -Float.MAX_VALUE).max(1);
    } else {
      Tensor ones = x.tape().full(1, shape.withUnits(1).batched(1));
      Tensor covered = patches(layer.window(), shape.withUnits(1), ones, 0).sum(1);
      pooled = patches(layer.window(), shape, x, 0).sum(1).div(covered);
    }
    return pooled.permute(1, 2, 0).reshape(layer.outputShape(shape).batched(x.size(0)));
  }

  /** What the window covers: {@code [places, area, examples, channels]}. */
  private static Tensor patches(Window window, Shape shape, Tensor x, float padding) {
    int examples = x.size(0);
    Tensor byPixel = x.reshape(-1, shape.positions()).transpose();
    return Tensor.concat(0, byPixel, x.tape().full(padding, 1, byPixel.size(1)))
        .gather(window.pixels(shape))
        .reshape(-1, window.area(), examples, shape.units());
  }
}
