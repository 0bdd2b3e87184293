package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;

/** The set network of the papers on INR classes: inr2vec's encoder, trained on labels. */
public final class SetNetwork extends ChainType {
  public SetNetwork() {
    super("set network");
  }

  @Override
  InvariantModel.Pooled pooled(Parameters parameters, WeightSpace space, int widest) {
    return new InvariantModel.Pooled(new NeuronSet(parameters, widest)::apply, NeuronSet.WIDTH);
  }
}
