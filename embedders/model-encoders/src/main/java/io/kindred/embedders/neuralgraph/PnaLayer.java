package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * The node update of NG-GNN: principal neighbourhood aggregation of FiLM messages (equation 4).
 *
 * <pre>
 * m_ij = scale(e_ij) * phi([v_i, v_j]) + shift(e_ij)
 * a_i  = [mean, min, max, deviation] of m_ij over j
 * v_i' = v_i + SiLU(LayerNorm(Linear([v_i, a_i, a_i * log(degree_i + 1) / its training mean])))
 * </pre>
 */
final class PnaLayer implements GraphState.Update {
  private static final int AGGREGATES = 8;
  private static final float EPSILON = 1e-5f;

  private final EndpointMap phi;
  private final Linear scale;
  private final Linear shift;
  private final Linear combine;
  private final LayerNorm norm;
  private final float meanLogDegree;
  private final float dropout;

  PnaLayer(Parameters parameters, GraphOptions options, double meanLogDegree) {
    int width = options.width();
    phi = new EndpointMap(parameters.scope("phi"), width, width);
    scale = new Linear(parameters.scope("scale"), options.edgeWidth(), width);
    shift = new Linear(parameters.scope("shift"), options.edgeWidth(), width);
    combine = new Linear(parameters.scope("combine"), (1 + AGGREGATES) * width, width);
    norm = new LayerNorm(parameters.scope("norm"), width);
    this.meanLogDegree = (float) meanLogDegree;
    dropout = (float) options.dropout();
  }

  @Override
  public Tensor apply(GraphState state) {
    Tensor nodes = state.nodes();
    MessagePairs links = state.links();
    Tensor messages =
        scale.apply(state.edges()).mul(phi.apply(nodes, links)).add(shift.apply(state.edges()));
    Tensor plain = aggregate(messages, links);
    Tensor amplification =
        nodes.tape().constant(links.logDegrees(), links.nodes(), 1).mul(1 / meanLogDegree);
    Tensor all = Tensor.concat(1, nodes, plain, plain.mul(amplification));
    return nodes.add(norm.apply(combine.apply(all)).silu().dropout(dropout));
  }

  private static Tensor aggregate(Tensor messages, MessagePairs links) {
    int[] targets = links.targets();
    int nodes = links.nodes();
    Tensor mean = messages.segmentMean(targets, nodes);
    Tensor variance = messages.sub(mean.gather(targets)).square().segmentMean(targets, nodes);
    return Tensor.concat(
        1,
        mean,
        messages.neg().segmentMax(targets, nodes).neg(),
        messages.segmentMax(targets, nodes),
        variance.add(EPSILON).sqrt());
  }
}
