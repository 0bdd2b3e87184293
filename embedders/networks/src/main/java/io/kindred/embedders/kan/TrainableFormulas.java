package io.kindred.embedders.kan;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The symbolic edges of a layer on the tape, with {@code a, b, c, d} as parameters. */
final class TrainableFormulas {
  private final KanLayer layer;
  private final int[] inputs;
  private final int[] sums;
  private final List<Formula> formulas;
  private final Parameter affines;

  private TrainableFormulas(Parameters parameters, KanLayer layer, int[] edges) {
    this.layer = layer;
    inputs = Arrays.stream(edges).map(at -> at / layer.sums()).toArray();
    sums = Arrays.stream(edges).map(at -> at % layer.sums()).toArray();
    formulas =
        IntStream.range(0, edges.length)
            .mapToObj(s -> requireNonNull(layer.edge(inputs[s], sums[s]).formula()))
            .toList();
    affines = parameters.declare("affine", Initializer.ZEROS, edges.length, 4);
    affines.assign(
        NumberTables.floats(formulas.stream().map(Formula::abcd).toArray(double[][]::new)));
  }

  /** Empty if the layer has no symbolic edge. */
  static Optional<TrainableFormulas> of(Parameters parameters, KanLayer layer) {
    int[] edges =
        IntStream.range(0, layer.inputs() * layer.sums())
            .filter(at -> layer.edge(at / layer.sums(), at % layer.sums()).formula() != null)
            .toArray();
    return edges.length == 0
        ? Optional.empty()
        : Optional.of(new TrainableFormulas(parameters, layer, edges));
  }

  /** From {@code [rows, inputs]} to what the formulas add to {@code [rows, sums]}. */
  Tensor apply(Tensor x) {
    Tape tape = x.tape();
    Tensor abcd = tape.of(affines);
    Tensor inner = x.transpose().gather(inputs).mul(abcd.slice(1, 0, 1)).add(abcd.slice(1, 1, 2));
    float[] values = inner.toFloats();
    float[] slopes = new float[values.length];
    int rows = x.size(0);
    for (int at = 0; at < values.length; at++) {
      SymbolicFunction function = formulas.get(at / rows).function();
      slopes[at] = (float) function.slope(values[at]);
      values[at] = (float) function.at(values[at]);
    }
    return Tangent.at(
            inner, tape.constant(values, inner.shape()), tape.constant(slopes, inner.shape()))
        .mul(abcd.slice(1, 2, 3))
        .add(abcd.slice(1, 3, 4))
        .segmentSum(sums, layer.sums())
        .transpose();
  }

  /** Puts the trained formulas on the edges {@code [input][sum]}. */
  void update(Edge[][] edges) {
    double[] trained = NumberTables.doubles(affines.toFloats());
    for (int s = 0; s < formulas.size(); s++) {
      Formula formula = Formula.of(formulas.get(s).function(), NumberTables.row(trained, s, 4));
      Edge edge = edges[inputs[s]][sums[s]];
      edges[inputs[s]][sums[s]] =
          new Edge(
              edge.mask(), edge.baseWeight(), edge.splineWeight(), edge.coefficients(), formula);
    }
  }
}
