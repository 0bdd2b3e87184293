package io.kindred.embedders.neuralgraph;

import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** The paper's two models. */
@PublicApi(Tier.ADVANCED)
public enum GraphKind {
  /** NG-GNN, which passes messages along the weights. */
  GNN("ng-gnn"),
  /** NG-T, in which every neuron attends to every other. */
  TRANSFORMER("ng-transformer");

  static final int MAX_EDGES = 100_000;
  static final int MAX_TRANSFORMER_NODES = 500;

  private final String label;

  GraphKind(String label) {
    this.label = label;
  }

  /** The name that {@code --encoder} takes. */
  public String label() {
    return label;
  }

  /** The links that a layer works on, to which time and memory are proportional. */
  long links(NeuralGraph graph) {
    return this == GNN ? 2L * graph.edges() : (long) graph.nodes().size() * graph.nodes().size();
  }

  void requireFits(NeuralGraph graph) {
    if (this == TRANSFORMER && graph.nodes().size() > MAX_TRANSFORMER_NODES) {
      throw new InputException(
          graph.network().source(),
          "it has %d neurons, and %s takes at most %d"
              .formatted(graph.nodes().size(), label, MAX_TRANSFORMER_NODES));
    }
  }
}
