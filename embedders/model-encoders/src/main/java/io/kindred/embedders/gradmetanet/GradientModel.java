package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/** Maps sets of gradients to values for each parameter. */
@FunctionalInterface
@PublicApi(Tier.ADVANCED)
public interface GradientModel {
  /** For sets of one layout and size: {@code [sets, parameters, outputs]}. */
  Tensor apply(Tape tape, List<GradientSet> sets);

  /** Declares GradMetaNet with its per-parameter head, and scales fitted to the training sets. */
  static GradientModel gradMetaNet(
      Parameters parameters, GradMetaNet.Size size, List<GradientSet> training, int outputs) {
    FactorScales scales = FactorScales.fit(training);
    ParameterHead head =
        new ParameterHead(
            parameters.scope("head"),
            new GradMetaNet(parameters, size, scales.channels()),
            training.get(0).layout(),
            outputs);
    return (tape, sets) -> head.apply(sets.get(0).layout(), scales.apply(tape, sets));
  }
}
