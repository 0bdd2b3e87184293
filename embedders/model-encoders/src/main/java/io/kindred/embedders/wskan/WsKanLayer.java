package io.kindred.embedders.wskan;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One layer of WS-KAN, with six separate MLPs. Both updates are residual and normalised.
 *
 * <pre>
 * forward_i  = MLP(v_i, sum over edges j -> i of MLP(v_j, e))
 * backward_i = MLP(v_i, sum over edges i -> j of MLP(v_j, e))
 * e          = MLP(v_source, v_target, e), from the old node states
 * v_i        = MLP(v_i, forward_i, backward_i)</pre>
 */
final class WsKanLayer {
  private final float dropout;
  private final Direction forward;
  private final @Nullable Direction backward;
  private final Parameter fromSource;
  private final Parameter fromTarget;
  private final Linear fromEdge;
  private final Linear edgeOut;
  private final LayerNorm edgeNorm;
  private final Mlp nodeUpdate;
  private final LayerNorm nodeNorm;

  WsKanLayer(Parameters parameters, WsKanArchitecture architecture) {
    int width = architecture.hidden();
    dropout = (float) architecture.dropout();
    forward = new Direction(parameters.scope("forward"), width);
    backward = architecture.backward() ? new Direction(parameters.scope("backward"), width) : null;
    Parameters edge = parameters.scope("edge");
    fromSource = edge.declare("source", Initializer.fanIn(width), width, width);
    fromTarget = edge.declare("target", Initializer.fanIn(width), width, width);
    fromEdge = new Linear(edge.scope("own"), width, width);
    edgeOut = new Linear(edge.scope("out"), width, width);
    edgeNorm = new LayerNorm(edge.scope("norm"), width);
    int parts = architecture.backward() ? 3 : 2;
    nodeUpdate = new Mlp(parameters.scope("node"), parts * width, width, width);
    nodeNorm = new LayerNorm(parameters.scope("node.norm"), width);
  }

  States apply(States states, KanGraphBatch batch) {
    Tensor nodes = states.nodes();
    Tape tape = nodes.tape();
    List<Tensor> parts = new ArrayList<>(List.of(nodes));
    parts.add(forward.apply(states, batch.sources, batch.targets));
    if (backward != null) {
      parts.add(backward.apply(states, batch.targets, batch.sources));
    }
    Tensor edgeHidden =
        fromEdge
            .apply(states.edges())
            .add(nodes.matmul(tape.of(fromSource)).gather(batch.sources))
            .add(nodes.matmul(tape.of(fromTarget)).gather(batch.targets))
            .relu();
    return new States(
        nodeNorm.apply(nodes.add(nodeUpdate.apply(Tensor.concat(1, parts)).dropout(dropout))),
        edgeNorm.apply(states.edges().add(edgeOut.apply(edgeHidden))));
  }
}
