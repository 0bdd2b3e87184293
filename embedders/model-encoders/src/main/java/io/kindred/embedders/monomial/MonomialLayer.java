package io.kindred.embedders.monomial;

import io.kindred.embedders.nfn.Channels;
import io.kindred.embedders.nfn.Symmetry;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The linear layer that commutes with reordering and rescaling hidden neurons: Tables 6 and 8 of
 * the supplement to "Monomial Matrix Group Equivariant Neural Functional Networks". Only values
 * that a rescaling multiplies by the same factor may be mixed:
 *
 * <ul>
 *   <li>in the first layer, a neuron's incoming row and its bias;
 *   <li>in a middle layer, the channels of one weight, or of one bias;
 *   <li>in the last layer, a neuron's outgoing column; and the output bias, the only place where a
 *       constant may be added.
 * </ul>
 *
 * <p>A sign is its own inverse, so under sign flips the last hidden neuron's bias and its outgoing
 * column may be mixed as well. That coupling does not commute with scaling.
 */
final class MonomialLayer {
  /** Adds a linear map of one tensor to another; both are counted as in WeightFeatures.tensors. */
  private record Term(int from, int to, Parameter matrix) {}

  private final WeightSpace space;
  private final List<Term> terms = new ArrayList<>();
  private final Parameter constant;

  MonomialLayer(Parameters parameters, WeightSpace space, Channels channels, boolean coupled) {
    this.space = space;
    int tensors = 2 * space.depth();
    for (int to = 0; to < tensors; to++) {
      for (int from = 0; from < tensors; from++) {
        boolean firstLayer = from < 2 && to < 2;
        boolean lastHidden = Math.min(from, to) == tensors - 3 && Math.max(from, to) == tensors - 2;
        if (from == to || firstLayer || (coupled && lastHidden)) {
          int rows = values(from) * channels.in();
          int columns = values(to) * channels.out();
          Initializer xavier = Initializer.normal(Math.sqrt(2.0 / (rows + columns)));
          terms.add(
              new Term(from, to, parameters.declare(from + "to" + to, xavier, rows, columns)));
        }
      }
    }
    constant = parameters.declare("constant", Initializer.ZEROS, space.outputs() * channels.out());
  }

  WeightFeatures apply(WeightFeatures features) {
    List<Tensor> x = Symmetry.HNP.fold(features).tensors();
    Tape tape = x.get(0).tape();
    Map<Integer, Tensor> sums = new TreeMap<>();
    sums.put(x.size() - 1, tape.of(constant));
    for (Term term : terms) {
      int[] shape = x.get(term.to()).shape();
      shape[shape.length - 1] = -1;
      Tensor product = x.get(term.from()).matmul(tape.of(term.matrix())).reshape(shape);
      sums.merge(term.to(), product, Tensor::add);
    }
    return Symmetry.HNP.unfold(WeightFeatures.of(List.copyOf(sums.values())), space);
  }

  private int values(int tensor) {
    return tensor % 2 == 0
        ? Symmetry.HNP.weightValues(space, tensor / 2)
        : Symmetry.HNP.biasValues(space, tensor / 2);
  }
}
