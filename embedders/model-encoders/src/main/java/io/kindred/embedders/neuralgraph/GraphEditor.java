package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.editing.InrEditor;
import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.List;

/** Edits a network's weights with the per-parameter head of NG-GNN or NG-T (section 4.1). */
@PublicApi(Tier.ADVANCED)
public final class GraphEditor implements WeightEditor {
  private final GraphSpace space;
  private final GraphFunctional model;

  /** Declares an editor that reads each parameter's value, and this many more channels. */
  public GraphEditor(Parameters parameters, GraphSpace space, int extraChannels) {
    this.space = space;
    model = new GraphFunctional(parameters, space, 1 + extraChannels, 1);
  }

  /** For {@link InrEditor#train}; the settings may hold the options of the encoder. */
  public static Factory factory(GraphKind kind, TrainingSettings settings) {
    return (parameters, training) ->
        new GraphEditor(parameters, GraphSpace.fit(kind, training, settings), 0);
  }

  @Override
  public List<Tensor> changes(Tape tape, List<NeuralNetwork> networks) {
    return read(networks, space.standardised(tape, networks));
  }

  /** The changes, given the extra channels as {@code [parameters, channels]}. */
  public List<Tensor> changes(List<NeuralNetwork> networks, Tensor extra) {
    return read(networks, Tensor.concat(1, space.standardised(extra.tape(), networks), extra));
  }

  private List<Tensor> read(List<NeuralNetwork> networks, Tensor features) {
    Tensor all = model.apply(networks, features).reshape(networks.size(), -1);
    List<Tensor> changes = new ArrayList<>();
    int from = 0;
    for (Weights array : networks.get(0).weights()) {
      changes.add(all.slice(1, from, from + array.size()));
      from += array.size();
    }
    return changes;
  }
}
