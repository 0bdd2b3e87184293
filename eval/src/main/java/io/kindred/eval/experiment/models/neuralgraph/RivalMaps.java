package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.gradmetanet.MomentumOptimizer;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.LinearNfnLayer;
import io.kindred.embedders.nfn.NeuronPooling;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.optimizer.ParameterMap;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/** Other maps between features of parameters, for networks of one architecture at a time. */
public final class RivalMaps {
  private static final int WIDTH = 32;

  /** Each parameter by itself. */
  static final ParameterMap.Factory FEED_FORWARD =
      (parameters, inputs, outputs) -> {
        Mlp mlp = new Mlp(parameters, inputs, WIDTH, outputs);
        return (networks, features) -> mlp.apply(features);
      };

  /** An LSTM that runs through the arrays of weights, and reads the mean features of each. */
  static final ParameterMap.Factory LSTM =
      (parameters, inputs, outputs) -> {
        Linear gates = new Linear(parameters.scope("gates"), inputs + WIDTH, 4 * WIDTH);
        Mlp mlp = new Mlp(parameters.scope("mlp"), inputs + WIDTH, WIDTH, outputs);
        return (networks, features) -> mlp.apply(withLstmStates(gates, arrays(networks, features)));
      };

  private RivalMaps() {}

  /** Two layers that commute with hidden permutations: those of NFN's HNP form and of DWSNet. */
  public static ParameterMap.Factory nfn(NeuralNetwork like, int width) {
    return (parameters, inputs, outputs) -> {
      LinearNfn body =
          new LinearNfn(
              parameters,
              WeightSpace.of(like),
              inputs,
              LinearNfn.Shape.of(Symmetry.HNP, List.of(width, width)));
      Linear last = new Linear(parameters.scope("last"), width, outputs);
      return (networks, features) ->
          last.apply(body.apply(asWeights(networks, features)).entries()).reshape(-1, outputs);
    };
  }

  /** An MLP on each parameter, then one UNF layer, which for a chain is NFN's NP layer. */
  public static ParameterMap.Factory unf(NeuralNetwork like) {
    return (parameters, inputs, outputs) -> {
      UnaryOperator<Tensor> mlp = MomentumOptimizer.hiddenLayers(parameters, inputs, 2);
      LinearNfnLayer layer =
          new LinearNfnLayer(
              parameters.scope("unf"),
              WeightSpace.of(like),
              Symmetry.NP,
              NeuronPooling.MEAN,
              new Channels(MomentumOptimizer.HIDDEN, outputs));
      return (networks, features) ->
          layer.apply(asWeights(networks, mlp.apply(features))).entries().reshape(-1, outputs);
    };
  }

  private static Tensor withLstmStates(Linear gates, List<Tensor> arrays) {
    Tensor state = arrays.get(0).tape().zeros(arrays.get(0).size(0), WIDTH);
    Tensor cell = state;
    List<Tensor> joined = new ArrayList<>();
    for (Tensor array : arrays) {
      Tensor all = gates.apply(Tensor.concat(1, array.mean(1), state));
      IntFunction<Tensor> gate = index -> all.slice(1, index * WIDTH, (index + 1) * WIDTH);
      cell =
          gate.apply(0).sigmoid().mul(cell).add(gate.apply(1).sigmoid().mul(gate.apply(2).tanh()));
      state = gate.apply(3).sigmoid().mul(cell.tanh());
      joined.add(
          Tensor.concat(
              2, array, state.unsqueeze(1).broadcastTo(array.size(0), array.size(1), WIDTH)));
    }
    return Tensor.concat(1, joined).reshape(-1, joined.get(0).size(2));
  }

  private static WeightFeatures asWeights(List<NeuralNetwork> networks, Tensor features) {
    List<Tensor> arrays = arrays(networks, features);
    List<Integer> widths = WeightSpace.widths(networks.get(0));
    return WeightFeatures.of(
        widths.size() - 1,
        layer ->
            arrays
                .get(2 * layer)
                .reshape(networks.size(), widths.get(layer + 1), widths.get(layer), -1),
        layer -> arrays.get(2 * layer + 1));
  }

  /** The features of each array of weights: {@code [networks, entries, channels]}. */
  private static List<Tensor> arrays(List<NeuralNetwork> networks, Tensor features) {
    Tensor byNetwork = features.reshape(networks.size(), -1, features.size(1));
    List<Tensor> arrays = new ArrayList<>();
    int from = 0;
    for (Weights array : networks.get(0).weights()) {
      arrays.add(byNetwork.slice(1, from, from + array.size()));
      from += array.size();
    }
    return arrays;
  }
}
