package io.kindred.embedders.kan;

import static java.util.Objects.requireNonNull;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** KANs for tests. */
public final class RandomKans {
  public static final SplineBasis BASIS = SplineBasis.uniform(5, 3, Range.UNIT);

  private RandomKans() {}

  /** On the usual grid, with splines large enough to matter. */
  public static Kan curvy(Random random, Integer... widths) {
    return Kan.random(List.of(widths), BASIS, random)
        .withEdges(
            (place, edge) ->
                Edge.spline(
                    edge.baseWeight(),
                    edge.splineWeight() * (0.5 + random.nextDouble()),
                    random.doubles(BASIS.size(), -1, 1).toArray()));
  }

  /** Widths 3, 4, 2 with moved knots, affine maps, products, a pruned edge and formulas. */
  public static Kan withEveryFeature(Random random) {
    Supplier<Affine> affine =
        () -> new Affine(0.5 + random.nextDouble(), random.nextDouble() - 0.5);
    List<Neuron> hidden =
        Stream.of(1, 1, 2, 3)
            .map(arity -> new Neuron(Stream.generate(affine).limit(arity).toList(), affine.get()))
            .toList();
    Kan first = curvy(random, 3, 7);
    KanLayer feeding =
        new KanLayer(BaseFunction.SILU, first.layer(0).bases(), hidden, first.layer(0)::edge);
    Kan plain = new Kan(List.of(feeding, curvy(random, 4, 2).layer(0)));
    return GridUpdate.apply(plain, inputs(random, plain, 200))
        .withEdges(
            (place, edge) -> {
              if (place.input() == 1 && place.sum() == 0) {
                return edge.pruned();
              }
              SymbolicFunction function =
                  place.layer() == 0 ? SymbolicFunction.SIN : SymbolicFunction.SQUARE;
              return place.input() == 2 && place.sum() == 1
                  ? edge.replacedBy(new Formula(function, affine.get(), affine.get()))
                  : edge;
            });
  }

  /** A file among this package's fixtures. */
  public static Path fixture(String name) {
    return Path.of(
        URI.create(requireNonNull(RandomKans.class.getResource("fixtures/" + name)).toString()));
  }

  /** The KAN as pykan would save it. */
  public static Checkpoint asPykan(Kan kan) {
    return new Checkpoint(
        "kan_state",
        "memory",
        List.copyOf(PykanTensors.state(kan)),
        Metadata.of(PykanTensors.config(kan)),
        () -> {});
  }

  public static double[][] inputs(Random random, Kan kan, int count) {
    return NumberTables.uniform(count, Collections.nCopies(kan.width(0), Range.UNIT), random);
  }

  /** An edge that is exactly {@code scale * f(x)}. */
  public static Edge exactly(SymbolicFunction function, double scale) {
    return Edge.spline(0, 0, new double[BASIS.size()])
        .replacedBy(new Formula(function, Affine.IDENTITY, new Affine(scale, 0)));
  }

  /** The KAN's splines, for which it must have no masks, formulas or affine maps. */
  public static Checkpoint asEfficientKan(Kan kan) {
    List<ArrayTensor> tensors = new ArrayList<>();
    for (int l = 0; l < kan.depth(); l++) {
      KanLayer layer = kan.layer(l);
      int in = layer.inputs();
      int out = layer.sums();
      List<Edge> edges =
          IntStream.range(0, in * out).mapToObj(at -> layer.edge(at % in, at / in)).toList();
      String name = "model.layers." + l + ".";
      SplineBasis first = layer.bases().get(0);
      tensors.add(
          tensor(name + "grid", layer.bases(), SplineBasis::knots, in, first.knots().length));
      tensors.add(tensor(name + "base_weight", edges, e -> new double[] {e.baseWeight()}, out, in));
      tensors.add(tensor(name + "spline_weight", edges, Edge::coefficients, out, in, first.size()));
      tensors.add(
          tensor(name + "spline_scaler", edges, e -> new double[] {e.splineWeight()}, out, in));
    }
    return Checkpoint.of("efficient.pth", tensors);
  }

  private static <T> ArrayTensor tensor(
      String name, List<T> items, Function<T, double[]> values, long... shape) {
    return PykanTensors.tensor(name, items.stream().map(values), shape);
  }
}
