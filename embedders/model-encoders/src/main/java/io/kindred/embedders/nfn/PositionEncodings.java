package io.kindred.embedders.nfn;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds a learned vector for each tensor, each input and each output, so that layers which treat all
 * of them alike can tell them apart. Hidden neurons get none: they have no order.
 */
@PublicApi(Tier.ADVANCED)
public final class PositionEncodings {
  /** Which encodings are added; fewer than all only for an ablation. */
  public enum Kind {
    ALL,
    LAYERS,
    NONE
  }

  private final WeightSpace space;
  private final Kind kind;
  private final Parameter tensors;
  private final Parameter inputs;
  private final Parameter outputs;

  public PositionEncodings(Parameters parameters, WeightSpace space, int channels, Kind kind) {
    this.space = space;
    this.kind = kind;
    Initializer normal = Initializer.normal(1);
    tensors = parameters.declare("tensors", normal, 2 * space.depth(), channels);
    inputs = parameters.declare("inputs", normal, space.inputs(), 1, channels);
    outputs = parameters.declare("outputs", normal, space.outputs(), 1, 1, channels);
  }

  public WeightFeatures apply(WeightFeatures features) {
    if (kind == Kind.NONE) {
      return features;
    }
    Tape tape = features.bias(0).tape();
    List<Tensor> result = new ArrayList<>();
    for (Tensor tensor : features.tensors()) {
      int index = result.size();
      Tensor encoding = tape.of(tensors).slice(0, index, index + 1);
      if (kind == Kind.ALL && index == 0) {
        encoding = encoding.add(tape.of(inputs));
      }
      if (kind == Kind.ALL && index / 2 == space.depth() - 1) {
        encoding = encoding.add(tape.of(outputs));
      }
      int columns = index % 2 == 0 ? tensor.size(2) : 1;
      Tensor byPosition =
          tensor.reshape(features.batch(), tensor.size(1), columns, -1, features.channels());
      result.add(byPosition.add(encoding).reshape(tensor.shape()));
    }
    return WeightFeatures.of(result);
  }
}
