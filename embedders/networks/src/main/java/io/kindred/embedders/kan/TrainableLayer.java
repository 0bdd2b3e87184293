package io.kindred.embedders.kan;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A layer on the tape. As in pykan, coefficients, the two weights and the formulas' constants
 * learn, while knots, masks and the neurons' affine maps stay. Each input is expanded on the host
 * into its base function and splines, which makes the layer one matrix product.
 */
final class TrainableLayer {
  /**
   * What a layer gives.
   *
   * @param edgeSizes works out the mean absolute value of each edge's spline and base part
   */
  record Output(Tensor neurons, Supplier<Tensor> edgeSizes) {}

  private final KanLayer layer;
  private final int splines;
  private final float[] masks;
  private final Parameter baseWeights;
  private final Parameter splineWeights;
  private final Parameter coefficients;
  private final Optional<TrainableFormulas> formulas;

  TrainableLayer(Parameters parameters, KanLayer layer) {
    this.layer = layer;
    splines = layer.bases().get(0).size();
    masks = values(1, edge -> new double[] {edge.mask()});
    baseWeights = parameters.declare("base", Initializer.ZEROS, layer.inputs(), 1, layer.sums());
    baseWeights.assign(values(1, edge -> new double[] {edge.baseWeight()}));
    splineWeights =
        parameters.declare("spline", Initializer.ZEROS, layer.inputs(), 1, layer.sums());
    splineWeights.assign(values(1, edge -> new double[] {edge.splineWeight()}));
    coefficients =
        parameters.declare("coef", Initializer.ZEROS, layer.inputs(), splines, layer.sums());
    coefficients.assign(values(splines, Edge::coefficients));
    formulas = TrainableFormulas.of(parameters, layer);
  }

  /** Some numbers of every edge, as {@code [inputs, count, sums]}. */
  private float[] values(int count, Function<Edge, double[]> numbers) {
    float[] values = new float[layer.inputs() * count * layer.sums()];
    for (int i = 0; i < layer.inputs(); i++) {
      for (int j = 0; j < layer.sums(); j++) {
        double[] own = numbers.apply(layer.edge(i, j));
        for (int t = 0; t < count; t++) {
          values[(i * count + t) * layer.sums() + j] = (float) own[t];
        }
      }
    }
    return values;
  }

  /** Takes {@code [rows, inputs]}; {@code hidden} says whether gradients must reach them. */
  Output apply(Tensor x, boolean hidden) {
    Tape tape = x.tape();
    Tensor expanded = expand(x, hidden);
    Tensor weights =
        Tensor.concat(1, tape.of(baseWeights), tape.of(coefficients).mul(tape.of(splineWeights)))
            .mul(tape.constant(masks, layer.inputs(), 1, layer.sums()));
    Tensor numeric = expanded.reshape(x.size(0), -1).matmul(weights.reshape(-1, layer.sums()));
    Tensor sums = formulas.map(symbolic -> numeric.add(symbolic.apply(x))).orElse(numeric);
    return new Output(fire(sums), () -> expanded.permute(1, 0, 2).matmul(weights).abs().mean(1));
  }

  /** {@code [rows, inputs, 1 + splines]}. */
  private Tensor expand(Tensor x, boolean hidden) {
    float[] points = x.toFloats();
    float[] values = new float[points.length * (1 + splines)];
    float[] slopes = new float[hidden ? values.length : 0];
    SplineBasis.Active active = new SplineBasis.Active(layer.bases().get(0).degree());
    for (int p = 0; p < points.length; p++) {
      int at = p * (1 + splines);
      layer.bases().get(p % layer.inputs()).evaluate(points[p], active);
      values[at] = (float) layer.base().at(points[p]);
      for (int t = active.from; t < active.to; t++) {
        values[at + 1 + t] = (float) active.value(t);
      }
      if (hidden) {
        slopes[at] = (float) layer.base().slope(points[p]);
        for (int t = active.from; t < active.to; t++) {
          slopes[at + 1 + t] = (float) active.slope(t);
        }
      }
    }
    int[] shape = {x.size(0), layer.inputs(), 1 + splines};
    Tensor expanded = x.tape().constant(values, shape);
    return hidden
        ? Tangent.at(x.unsqueeze(2), expanded, x.tape().constant(slopes, shape))
        : expanded;
  }

  private Tensor fire(Tensor sums) {
    if (layer.neurons().stream().allMatch(Neuron.PLAIN::equals)) {
      return sums;
    }
    List<Tensor> columns = new ArrayList<>();
    int sum = 0;
    for (Neuron neuron : layer.neurons()) {
      Tensor product = sums.tape().full(1);
      for (Affine affine : neuron.sums()) {
        product = product.mul(map(affine, sums.slice(1, sum, sum + 1)));
        sum++;
      }
      columns.add(map(neuron.output(), product));
    }
    return Tensor.concat(1, columns);
  }

  private static Tensor map(Affine affine, Tensor x) {
    return x.mul((float) affine.scale()).add((float) affine.bias());
  }

  /** The layer with what has been learned. */
  KanLayer trained() {
    float[] bases = baseWeights.toFloats();
    float[] scales = splineWeights.toFloats();
    float[] all = coefficients.toFloats();
    Edge[][] edges = new Edge[layer.inputs()][layer.sums()];
    for (int i = 0; i < layer.inputs(); i++) {
      for (int j = 0; j < layer.sums(); j++) {
        double[] own = new double[splines];
        for (int t = 0; t < splines; t++) {
          own[t] = all[(i * splines + t) * layer.sums() + j];
        }
        int at = i * layer.sums() + j;
        edges[i][j] = new Edge(layer.edge(i, j).mask(), bases[at], scales[at], own, null);
      }
    }
    formulas.ifPresent(symbolic -> symbolic.update(edges));
    return layer.withEdges((i, j) -> edges[i][j]);
  }
}
