package io.kindred.eval.experiment.models.kan;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.wskan.KanGraph;
import io.kindred.embedders.wskan.KanGraphBatch;
import io.kindred.embedders.wskan.WeightSpaceNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * DMC (Eilertsen et al., "Classifying the classifier"): one-dimensional convolutions along the flat
 * vector of parameters, then an MLP. The first kernel spans one edge's feature.
 */
final class FlatConvolution implements WeightSpaceNetwork {
  private static final int FILTERS = 16;
  private static final int KERNEL = 5;
  private static final int STRIDE = 2;
  private static final int WIDTH = 64;

  private final Linear first;
  private final List<Linear> strided = new ArrayList<>();
  private final Mlp body;
  private final Linear maskHead;

  FlatConvolution(Parameters parameters, KanGraph example) {
    first = new Linear(parameters.scope("first"), example.channels(), FILTERS);
    int length = example.edges();
    while (strided.size() < 3 && length >= KERNEL) {
      strided.add(
          new Linear(parameters.scope("strided." + strided.size()), KERNEL * FILTERS, FILTERS));
      length = shortened(length);
    }
    body = new Mlp(parameters.scope("body"), length * FILTERS, WIDTH, WIDTH);
    maskHead = new Linear(parameters.scope("mask"), WIDTH, example.edges());
  }

  private static int shortened(int length) {
    return (length - KERNEL) / STRIDE + 1;
  }

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public Output apply(Tape tape, List<KanGraph> graphs) {
    Tensor rows = first.applyRelu(new KanGraphBatch(graphs).features(tape));
    for (Linear kernel : strided) {
      int length = rows.size(0) / graphs.size();
      int steps = shortened(length);
      int[] windows = new int[graphs.size() * steps * KERNEL];
      Arrays.setAll(
          windows, at -> at / KERNEL / steps * length + at / KERNEL % steps * STRIDE + at % KERNEL);
      rows = kernel.applyRelu(rows.gather(windows).reshape(-1, KERNEL * FILTERS).normalize(1e-5f));
    }
    Tensor embeddings = body.apply(rows.reshape(graphs.size(), -1).dropout(0.2f));
    return new Output(embeddings, () -> maskHead.apply(embeddings.relu()).reshape(-1));
  }
}
