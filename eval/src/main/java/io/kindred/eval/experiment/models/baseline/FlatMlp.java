package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.nfn.ChainReader;
import io.kindred.embedders.nfn.FunctionalEditor;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/** An MLP on all of a network's weights as one vector, which knows of no symmetry. */
public final class FlatMlp extends VectorType {
  public FlatMlp() {
    super("flat MLP");
  }

  /** An editor of INRs with two hidden layers of this width. */
  public static WeightEditor.Factory editor(int hidden) {
    return (parameters, training) -> {
      ChainReader reader = ChainReader.fit(training, ChainReader.Scaling.STANDARD);
      int size = Math.toIntExact(training.get(0).parameterCount());
      Mlp mlp = new Mlp(parameters, size, hidden, hidden, size);
      return new FunctionalEditor(
          reader,
          x -> {
            Tensor all = mlp.apply(x.entries().reshape(x.batch(), size));
            List<Tensor> changes = new ArrayList<>();
            int from = 0;
            for (Tensor tensor : x.tensors()) {
              int to = from + tensor.size() / x.batch();
              changes.add(all.slice(1, from, to).reshape(tensor.shape()));
              from = to;
            }
            return WeightFeatures.of(changes);
          });
    };
  }

  @Override
  float[] features(Weights tensor) {
    return tensor.toFloats();
  }
}
