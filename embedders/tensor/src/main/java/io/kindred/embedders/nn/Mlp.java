package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** Linear layers with an activation between them and none after the last. */
@PublicApi(Tier.ADVANCED)
public final class Mlp {
  private final List<Linear> layers = new ArrayList<>();
  private final BiFunction<Linear, Tensor, Tensor> hiddenLayer;

  /**
   * An MLP with ReLU.
   *
   * @param widths of the input, each hidden layer, and the output
   */
  public Mlp(Parameters parameters, int... widths) {
    this(parameters, widths, Linear::applyRelu);
  }

  /** An MLP with another activation, such as {@code x -> x.silu().dropout(0.1f)}. */
  public Mlp(Parameters parameters, UnaryOperator<Tensor> activation, int... widths) {
    this(parameters, widths, (layer, x) -> activation.apply(layer.apply(x)));
  }

  private Mlp(Parameters parameters, int[] widths, BiFunction<Linear, Tensor, Tensor> hiddenLayer) {
    if (widths.length < 2) {
      throw new IllegalArgumentException("need two widths or more: " + Arrays.toString(widths));
    }
    this.hiddenLayer = hiddenLayer;
    for (int i = 0; i + 1 < widths.length; i++) {
      layers.add(new Linear(parameters.scope(Integer.toString(i)), widths[i], widths[i + 1]));
    }
  }

  public Tensor apply(Tensor input) {
    Tensor x = input;
    int last = layers.size() - 1;
    for (int i = 0; i < last; i++) {
      x = hiddenLayer.apply(layers.get(i), x);
    }
    return layers.get(last).apply(x);
  }
}
