package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.nn.LayerNorm;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.KanGraphBatch;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import io.kindred.embedders.wskan.WsKanArchitecture;
import java.util.ArrayList;
import java.util.List;

/** Self-attention over the set of edges, for KANs of one size. It is quadratic in the edges. */
final class EdgeTransformer implements WeightSpaceNetwork {
  private static final int HEADS = 2;

  private record Block(LayerNorm before, Linear project, Linear mix, LayerNorm between, Mlp feed) {}

  private final int width;
  private final Linear input;
  private final List<Block> blocks = new ArrayList<>();
  private final LayerNorm last;
  private final Mlp maskHead;

  EdgeTransformer(Parameters parameters, int channels, WsKanArchitecture size) {
    width = size.hidden();
    input = new Linear(parameters.scope("input"), channels, width);
    for (int l = 0; l < size.layers(); l++) {
      Parameters own = parameters.scope("block." + l);
      blocks.add(
          new Block(
              new LayerNorm(own.scope("before"), width),
              new Linear(own.scope("project"), width, 3 * width),
              new Linear(own.scope("mix"), width, width),
              new LayerNorm(own.scope("between"), width),
              new Mlp(own.scope("feed"), width, 2 * width, width)));
    }
    last = new LayerNorm(parameters.scope("last"), width);
    maskHead = new Mlp(parameters.scope("mask"), width, width, 1);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public Output apply(Tape tape, List<KanGraph> graphs) {
    Tensor x =
        input.apply(new KanGraphBatch(graphs).features(tape)).reshape(graphs.size(), -1, width);
    for (Block block : blocks) {
      x = x.add(block.mix.apply(attend(block.project.apply(block.before.apply(x)))));
      x = x.add(block.feed.apply(block.between.apply(x)));
    }
    Tensor edges = last.apply(x);
    return new Output(edges.mean(1), () -> maskHead.apply(edges).reshape(-1));
  }

  /** From {@code [graphs, edges, 3 * width]}, which holds queries, keys and values. */
  private Tensor attend(Tensor projected) {
    int graphs = projected.size(0);
    int each = width / HEADS;
    Tensor heads = projected.reshape(graphs, -1, 3 * HEADS, each).permute(0, 2, 1, 3);
    Tensor queries = heads.slice(1, 0, HEADS).mul((float) (1 / Math.sqrt(each)));
    return queries
        .matmulTransposed(heads.slice(1, HEADS, 2 * HEADS))
        .softmax(-1)
        .matmul(heads.slice(1, 2 * HEADS, 3 * HEADS))
        .permute(0, 2, 1, 3)
        .reshape(graphs, -1, width);
  }
}
