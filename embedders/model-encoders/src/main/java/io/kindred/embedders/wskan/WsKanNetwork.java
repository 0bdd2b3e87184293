package io.kindred.embedders.wskan;

import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Message passing over KAN-graphs. A node starts as its position's embedding plus a linear map of
 * its bias; an edge as a linear map of its feature plus embeddings of its two ends' positions. The
 * embedding is the mean of the final nodes beside the mean of the final edges, and an MLP on each
 * final edge gives its logit. Time and memory are linear in the edges.
 */
public final class WsKanNetwork implements WeightSpaceNetwork {
  /** Small beside the features and messages, which the positions would otherwise hide at first. */
  private static final float POSITION_SCALE = 0.1f;

  private record Positions(Embedding node, Embedding source, Embedding target) {}

  private final int hidden;
  private final Parameter fromBias;
  private final Linear fromFeature;
  private final @Nullable Positions positions;
  private final List<WsKanLayer> layers = new ArrayList<>();
  private final Mlp maskHead;

  public WsKanNetwork(Parameters parameters, GraphLayout layout, WsKanArchitecture architecture) {
    hidden = architecture.hidden();
    fromBias = parameters.declare("bias", Initializer.fanIn(1), 1, hidden);
    fromFeature = new Linear(parameters.scope("feature"), layout.channels(), hidden);
    Function<String, Embedding> table =
        name -> new Embedding(parameters.scope("position." + name), layout.positions(), hidden);
    positions =
        architecture.positions()
            ? new Positions(table.apply("node"), table.apply("source"), table.apply("target"))
            : null;
    for (int l = 0; l < architecture.layers(); l++) {
      layers.add(new WsKanLayer(parameters.scope("layer." + l), architecture));
    }
    maskHead = new Mlp(parameters.scope("mask"), hidden, hidden, 1);
  }

  @Override
  public int width() {
    return 2 * hidden;
  }

  @Override
  public Output apply(Tape tape, List<KanGraph> graphs) {
    KanGraphBatch batch = new KanGraphBatch(graphs);
    States last = states(tape, batch);
    return new Output(
        Tensor.concat(1, batch.meanOverNodes(last.nodes()), batch.meanOverEdges(last.edges())),
        () -> maskHead.apply(last.edges()).reshape(-1));
  }

  States states(Tape tape, KanGraphBatch batch) {
    Tensor nodes = batch.biases(tape).matmul(tape.of(fromBias));
    Tensor edges = fromFeature.apply(batch.features(tape));
    if (positions != null) {
      nodes = nodes.add(positions.node.apply(tape, batch.positions).mul(POSITION_SCALE));
      Tensor source = positions.source.apply(tape, batch.positions).mul(POSITION_SCALE);
      Tensor target = positions.target.apply(tape, batch.positions).mul(POSITION_SCALE);
      edges = edges.add(source.gather(batch.sources)).add(target.gather(batch.targets));
    }
    States states = new States(nodes, edges);
    for (WsKanLayer layer : layers) {
      states = layer.apply(states, batch);
    }
    return states;
  }
}
