package io.kindred.embedders.graph;

import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/** A node's first state: the sum of its label's embedding and linear maps of its features. */
public final class NodeStem {
  private final Embedding labels;
  private final @Nullable Parameter structure;
  private final @Nullable Parameter attributes;

  public NodeStem(Parameters parameters, GraphFeatures features, int width) {
    int count = features.attributeWidth();
    labels =
        new Embedding(
            parameters.scope("labels"), labelStart(features), features.nodeLabels().size(), width);
    structure =
        features.structure()
            ? parameters.declare(
                "structure",
                Initializer.normal(count > 0 ? 0.05 : 0.5),
                GraphBatch.STRUCTURE_WIDTH,
                width)
            : null;
    attributes =
        count > 0
            ? parameters.declare("attributes", Initializer.xavier(count, width), count, width)
            : null;
  }

  /** How a label's embedding starts. Beside attributes, one of standard size would drown them. */
  public static Initializer labelStart(GraphFeatures features) {
    return Initializer.normal(features.attributeWidth() > 0 ? 0.1 : 1);
  }

  /** The states, as {@code [nodes, width]}. */
  public Tensor apply(Tape tape, GraphBatch graphs) {
    Tensor states = labels.apply(tape, graphs.nodeLabels());
    if (structure != null) {
      states = states.add(graphs.structure(tape).matmul(tape.of(structure)));
    }
    if (attributes != null) {
      states = states.add(graphs.attributes(tape).matmul(tape.of(attributes)));
    }
    return states;
  }
}
