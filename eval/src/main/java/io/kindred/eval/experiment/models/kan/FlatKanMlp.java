package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.KanGraphBatch;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import java.util.List;

/** An MLP on all of a KAN's parameters as one vector. It takes one shape of KAN only. */
final class FlatKanMlp implements WeightSpaceNetwork {
  private static final int WIDTH = 64;

  private final Mlp body;
  private final Linear maskHead;

  FlatKanMlp(Parameters parameters, KanGraph example) {
    body =
        new Mlp(
            parameters.scope("body"),
            x -> x.relu().dropout(0.2f),
            example.features().length,
            WIDTH,
            WIDTH);
    maskHead = new Linear(parameters.scope("mask"), WIDTH, example.edges());
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public Output apply(Tape tape, List<KanGraph> graphs) {
    Tensor embeddings =
        body.apply(new KanGraphBatch(graphs).features(tape).reshape(graphs.size(), -1));
    return new Output(embeddings, () -> maskHead.apply(embeddings.relu()).reshape(-1));
  }
}
