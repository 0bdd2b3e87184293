package io.kindred.embedders.nfn;

import io.kindred.embedders.editing.WeightEditor;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Reads the changes of an edit from a neural functional.
 *
 * @param changes gives one channel for each weight and bias
 */
public record FunctionalEditor(ChainReader reader, UnaryOperator<WeightFeatures> changes)
    implements WeightEditor {
  @Override
  public List<Tensor> changes(Tape tape, List<NeuralNetwork> networks) {
    return changes
        .apply(Chain.stack(tape, networks.stream().map(reader::prepare).toList()))
        .tensors();
  }
}
