package io.kindred.embedders.tensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Every operation of the tape, on inputs small enough for finite differences. */
final class OperationCases {
  record Case(String name, Function<Tensor[], Tensor> operation, int[]... shapes) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final int[] SEGMENTS = {2, 0, 2, 2, 3};
  private static final int[] NONE = {};

  private final List<Case> cases = new ArrayList<>();

  private OperationCases() {}

  static List<Case> all() {
    OperationCases table = new OperationCases();
    table.functions();
    table.arithmetic();
    table.reductions();
    table.products();
    table.layouts();
    table.rows();
    table.losses();
    return table.cases;
  }

  private void functions() {
    one("relu", Tensor::relu, 3, 7);
    one("leakyRelu", x -> x.leakyRelu(0.2f), 3, 7);
    one("sigmoid", Tensor::sigmoid, 3, 7);
    one("tanh", Tensor::tanh, 3, 7);
    one("softplus", Tensor::softplus, 3, 7);
    one("silu", Tensor::silu, 3, 7);
    one("gelu", Tensor::gelu, 3, 7);
    one("abs", Tensor::abs, 3, 7);
    one("exp", Tensor::exp, 3, 7);
    one("log", x -> x.add(2).log(), 3, 7);
    one("sqrt", x -> x.add(2).sqrt(), 3, 7);
    one("sin", Tensor::sin, 3, 7);
    one("cos", Tensor::cos, 3, 7);
    one("square", Tensor::square, 5);
    one("scalar arithmetic", x -> x.mul(3).add(1).neg());
    one("dropout", x -> x.dropout(0.4f), 3, 7);
    one(
        "recomputed",
        x ->
            Tensor.recomputed(
                in -> in.get(0).sin().mul(in.get(1)).dropout(0.4f), List.of(x, x.exp()), 3, 7),
        3,
        7);
    two(
        "many narrow rows",
        (a, b) -> a.broadcastTo(70, 5, 3).mul(b).mean(0),
        new int[] {5, 3},
        new int[] {3});
    one("reuse", x -> x.add(x).add(x.mul(x).add(x)).add(x), 4);
  }

  private void arithmetic() {
    int[][][] pairs = {
      {{3, 6}, {3, 6}},
      {{3, 6}, {6}},
      {{3, 1}, {3, 6}},
      {{2, 1, 3}, {1, 4, 3}},
      {{2, 3, 1}, {2, 1, 4}},
      {{}, {2, 3}},
      {{2, 3}, {1}},
      {{2, 3, 2}, {3, 1}},
      {{1, 1}, {}}
    };
    for (int[][] pair : pairs) {
      String shapes = Arrays.deepToString(pair);
      two("add " + shapes, Tensor::add, pair[0], pair[1]);
      two("sub " + shapes, Tensor::sub, pair[0], pair[1]);
      two("mul " + shapes, Tensor::mul, pair[0], pair[1]);
      two("div " + shapes, (a, b) -> a.div(b.add(3)), pair[0], pair[1]);
    }
    two("maximum", Tensor::maximum, shape(3, 6), shape(6));
    one("broadcastTo", x -> x.broadcastTo(2, 3, 4), 3, 1);
  }

  private void reductions() {
    one("sum", Tensor::sum, 3, 5);
    one("mean", Tensor::mean, 3, 5);
    for (int axis : new int[] {0, 1, -1}) {
      one("sum " + axis, x -> x.sum(axis), 2, 3, 4);
      one("mean " + axis, x -> x.mean(axis), 2, 3, 4);
      one("max " + axis, x -> x.max(axis), 2, 3, 4);
      one("logSumExp " + axis, x -> x.logSumExp(axis), 2, 3, 4);
      one("softmax " + axis, x -> x.softmax(axis), 2, 3, 4);
      one("sort " + axis, x -> x.sortDescending(axis), 2, 3, 4);
    }
    one("sum of one", x -> x.sum(1), 3, 1);
    one("sinkhorn", x -> x.logSoftmax(2).logSoftmax(1).logSoftmax(2).exp(), 2, 3, 3);
    one("normalize", x -> x.normalize(1e-5f), 3, 6);
  }

  private void products() {
    two("matmul", Tensor::matmul, shape(5, 3), shape(3, 4));
    two("matmul of vectors", Tensor::matmul, shape(1, 3), shape(3, 1));
    two("outer product", Tensor::matmul, shape(3, 1), shape(1, 4));
    two("matrix by column", Tensor::matmul, shape(4, 3), shape(3, 1));
    two("row by matrix", Tensor::matmul, shape(1, 3), shape(3, 4));
    two("batched", Tensor::matmul, shape(2, 3, 4), shape(2, 4, 2));
    two("batched columns", Tensor::matmul, shape(2, 3, 4), shape(2, 4, 1));
    two("shared right", Tensor::matmul, shape(2, 3, 4), shape(4, 2));
    two("shared left", Tensor::matmul, shape(3, 4), shape(2, 4, 2));
    two("heads", Tensor::matmulTransposed, shape(2, 2, 3, 2), shape(2, 1, 4, 2));
    two("right transposed", Tensor::matmulTransposed, shape(3, 4), shape(2, 4));
    two("left transposed", Tensor::transposedMatmul, shape(2, 4, 3), shape(2, 4, 2));
    two("left transposed, shared", Tensor::transposedMatmul, shape(2, 4, 3), shape(4, 2));
    cases.add(
        new Case("linear", x -> x[0].linear(x[1], x[2]), shape(2, 2, 3), shape(3, 4), shape(4)));
    cases.add(
        new Case(
            "linearRelu", x -> x[0].linearRelu(x[1], x[2]), shape(3, 2), shape(2, 3), shape(3)));
  }

  private void layouts() {
    one("reshape", x -> x.reshape(4, -1).unsqueeze(-1).softmax(0), 2, 3, 2);
    one("permute", x -> x.permute(2, 0, 1), 2, 3, 4);
    one("transpose", Tensor::transpose, 2, 3, 4);
    one("transpose a row", Tensor::transpose, 1, 4);
    for (int axis : new int[] {0, 1, 2}) {
      one("slice " + axis, x -> x.slice(axis, 1, 2), 2, 3, 4);
      two("concat " + axis, (a, b) -> Tensor.concat(axis, a, b, a), shape(2, 3, 2), shape(2, 3, 2));
    }
    two("concat unequal", (a, b) -> Tensor.concat(1, a, b), shape(3, 1), shape(3, 4));
  }

  private void rows() {
    one("gather", x -> x.gather(SEGMENTS), 4, 3);
    one("gather values", x -> x.gather(SEGMENTS), 4);
    one("gather one", x -> x.gather(new int[] {1}), 4, 3);
    one("gather from one", x -> x.gather(new int[] {0, 0}), 1, 3);
    one("segmentSum", x -> x.segmentSum(SEGMENTS, 5), 5, 2, 2);
    one(
        "gatherSum",
        x -> x.gatherSum(new int[] {2, 0, 2}, new float[] {0.5f, -2, 3}, new int[] {1, 1, 3}, 4),
        3,
        19);
    one("segmentMean", x -> x.segmentMean(SEGMENTS, 5), 5, 3);
    one("segmentMax", x -> x.segmentMax(SEGMENTS, 5), 5, 3);
    one("segmentSoftmax", x -> x.segmentSoftmax(SEGMENTS, 5), 5, 3);
    int[] sizes = {3, 0, 4, 1};
    one("sortColumns", x -> x.padSets(sizes, 4).sortColumns(sizes), 8, 3);
    cases.add(
        new Case(
            "no edges",
            x -> {
              Tensor ends = Tensor.concat(1, x[0].gather(NONE), x[0].gather(NONE));
              return x[0].add(ends.linearRelu(x[1], x[2]).tanh().segmentSum(NONE, 3));
            },
            shape(3, 2),
            shape(4, 2),
            shape(2)));
  }

  private void losses() {
    two("meanSquaredError", Losses::meanSquaredError, shape(3, 2), shape(3, 2));
    two("binaryCrossEntropy", Losses::binaryCrossEntropy, shape(3, 2), shape(3, 2));
    one("crossEntropy", x -> Losses.crossEntropy(x, new int[] {2, 0, 2}), 3, 4);
  }

  private void one(String name, UnaryOperator<Tensor> operation, int... shape) {
    cases.add(new Case(name, x -> operation.apply(x[0]), new int[][] {shape}));
  }

  private void two(String name, BiFunction<Tensor, Tensor, Tensor> operation, int[] a, int[] b) {
    cases.add(new Case(name, x -> operation.apply(x[0], x[1]), a, b));
  }

  private static int[] shape(int... sizes) {
    return sizes;
  }
}
