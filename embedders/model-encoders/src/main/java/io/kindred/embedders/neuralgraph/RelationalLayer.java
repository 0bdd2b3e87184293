package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * The node update of NG-T: relational attention over all pairs of a graph's nodes, with modulated
 * values (equation 5), and then an MLP. Each of the two is added and then normalised.
 *
 * <pre>
 * q_ij = Q v_i + Qe e_ij      k_ij = K v_j + Ke e_ij      value_ij = (S e_ij) * (V v_j) + H e_ij
 * attended_i = sum over j of softmax_j(q_ij . k_ij / sqrt(width)) value_ij, for each head</pre>
 */
final class RelationalLayer implements GraphState.Update {
  private final Linear query;
  private final Linear key;
  private final Linear value;
  private final Linear edgeQuery;
  private final Linear edgeKey;
  private final Linear scale;
  private final Linear shift;
  private final Linear output;
  private final LayerNorm attentionNorm;
  private final Mlp mlp;
  private final LayerNorm mlpNorm;
  private final GraphOptions options;

  /** {@code [width, heads]}: 1 where a channel belongs to a head. */
  private final float[] headOfChannel;

  RelationalLayer(Parameters parameters, GraphOptions options) {
    int width = options.width();
    query = new Linear(parameters.scope("query"), width, width);
    key = new Linear(parameters.scope("key"), width, width);
    value = new Linear(parameters.scope("value"), width, width);
    edgeQuery = new Linear(parameters.scope("edgeQuery"), options.edgeWidth(), width);
    edgeKey = new Linear(parameters.scope("edgeKey"), options.edgeWidth(), width);
    scale = new Linear(parameters.scope("scale"), options.edgeWidth(), width);
    shift = new Linear(parameters.scope("shift"), options.edgeWidth(), width);
    output = new Linear(parameters.scope("output"), width, width);
    attentionNorm = new LayerNorm(parameters.scope("attentionNorm"), width);
    mlp = new Mlp(parameters.scope("mlp"), Tensor::gelu, width, 2 * width, width);
    mlpNorm = new LayerNorm(parameters.scope("mlpNorm"), width);
    this.options = options;
    headOfChannel = new float[width * options.heads()];
    for (int channel = 0; channel < width; channel++) {
      headOfChannel[channel * options.heads() + channel * options.heads() / width] = 1;
    }
  }

  @Override
  public Tensor apply(GraphState state) {
    float dropout = (float) options.dropout();
    Tensor attended = output.apply(attend(state)).dropout(dropout);
    Tensor nodes = attentionNorm.apply(state.nodes().add(attended));
    return mlpNorm.apply(nodes.add(mlp.apply(nodes).dropout(dropout)));
  }

  private Tensor attend(GraphState state) {
    Tensor nodes = state.nodes();
    Tensor edges = state.edges();
    MessagePairs links = state.links();
    Tensor queries = query.apply(nodes).gather(links.targets()).add(edgeQuery.apply(edges));
    Tensor keys = key.apply(nodes).gather(links.sources()).add(edgeKey.apply(edges));
    Tensor values =
        scale.apply(edges).mul(value.apply(nodes).gather(links.sources())).add(shift.apply(edges));
    // A product with this matrix sums each head's channels faster than many short reductions do.
    Tensor heads = nodes.tape().constant(headOfChannel, options.width(), options.heads());
    Tensor scores = queries.mul(keys).matmul(heads.mul((float) (1 / Math.sqrt(options.width()))));
    Tensor weights = scores.segmentSoftmax(links.targets(), links.nodes());
    return weights.matmulTransposed(heads).mul(values).segmentSum(links.targets(), links.nodes());
  }
}
