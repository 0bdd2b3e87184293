package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;

/**
 * A linear layer on {@code [sets, neurons, rows, width]} that commutes with reordering the rows and
 * the neurons (equation 31), and then a ReLU.
 *
 * <pre>M1 x + M2 (mean over rows) + M3 (mean over all neurons) + M4 (mean over both)</pre>
 */
final class SetLayer {
  private final Linear own;
  private final Linear ofRows;
  private final Linear ofNeurons;
  private final Linear ofBoth;

  SetLayer(Parameters parameters, int inputs, int outputs) {
    Initializer start = GradMetaNet.startOfMeans(inputs);
    own = new Linear(parameters.scope("own"), inputs, outputs, GradMetaNet.start(inputs));
    ofRows = new Linear(parameters.scope("rows"), inputs, outputs, start);
    ofNeurons = new Linear(parameters.scope("neurons"), inputs, outputs, start);
    ofBoth = new Linear(parameters.scope("both"), inputs, outputs, start);
  }

  Tensor apply(Tensor x, NeuronMean mean) {
    Tensor overRows = x.mean(2).unsqueeze(2);
    Tensor perNeuron = ofRows.apply(overRows).add(ofBoth.apply(mean.of(overRows)));
    return own.apply(x).add(perNeuron).add(ofNeurons.apply(mean.of(x))).relu();
  }
}
