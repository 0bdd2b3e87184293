package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.KanGraphBatch;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import java.util.List;

/** An MLP on each edge and a mean over all of them, which is blind to how the edges connect. */
final class DeepSets implements WeightSpaceNetwork {
  private final int width;
  private final Mlp element;
  private final Mlp pooled;
  private final Mlp maskHead;

  DeepSets(Parameters parameters, int channels, int width) {
    this.width = width;
    element = new Mlp(parameters.scope("element"), channels, width, width, width);
    pooled = new Mlp(parameters.scope("pooled"), width, width, width);
    maskHead = new Mlp(parameters.scope("mask"), 2 * width, width, 1);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public Output apply(Tape tape, List<KanGraph> graphs) {
    KanGraphBatch batch = new KanGraphBatch(graphs);
    Tensor edges = element.apply(batch.features(tape)).relu();
    Tensor embeddings = pooled.apply(batch.meanOverEdges(edges).normalize(1e-5f));
    return new Output(
        embeddings,
        () ->
            maskHead.apply(Tensor.concat(1, edges, batch.spreadOverEdges(embeddings))).reshape(-1));
  }
}
