package io.kindred.eval.experiment.models.baseline;

import io.kindred.embedders.nfn.InvariantModel;
import io.kindred.embedders.nfn.LinearNfn;
import io.kindred.embedders.nfn.NeuronPooling;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Parameters;

/** A {@link LinearNfn} in its NP or HNP form, with mean pooling over the hidden neurons. */
public final class Nfn extends ChainType {
  private final LinearNfn.Shape shape;

  public Nfn(LinearNfn.Shape shape) {
    super("NFN, " + shape.symmetry());
    this.shape = shape;
  }

  @Override
  InvariantModel.Pooled pooled(Parameters parameters, WeightSpace space, int widest) {
    return InvariantModel.Pooled.of(
        new LinearNfn(parameters, space, 1, shape), space, Symmetry.HNP, NeuronPooling.MEAN);
  }
}
