package io.kindred.embedders.kan;

import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A KAN in the layout of pykan 0.2, as float32. For layer {@code l}:
 *
 * <pre>
 * act_fun.l.grid                            [inputs, G + 2k + 1]
 * act_fun.l.coef                            [inputs, sums, G + k]
 * act_fun.l.mask, .scale_base, .scale_sp    [inputs, sums]
 * symbolic_fun.l.mask                       [sums, inputs]
 * symbolic_fun.l.affine                     [sums, inputs, 4]: a, b, c, d
 * subnode_scale_l, subnode_bias_l           [sums]
 * node_scale_l, node_bias_l                 [neurons]
 * </pre>
 */
final class PykanTensors {
  private static final Formula NO_FORMULA =
      new Formula(SymbolicFunction.ZERO, new Affine(0, 0), new Affine(0, 0));

  private PykanTensors() {}

  static List<ArrayTensor> state(Kan kan) {
    List<ArrayTensor> tensors = new ArrayList<>();
    for (int l = 0; l < kan.depth(); l++) {
      KanLayer layer = kan.layer(l);
      addAffines(tensors, "node_%s_" + l, layer.neurons().stream().map(Neuron::output).toList());
      addAffines(
          tensors,
          "subnode_%s_" + l,
          layer.neurons().stream().flatMap(n -> n.sums().stream()).toList());
      addSplines(tensors, "act_fun." + l + ".", layer);
      addFormulas(tensors, "symbolic_fun." + l + ".", layer);
    }
    return tensors;
  }

  /** Every entry that pykan's {@code loadckpt} reads. */
  static Map<String, Object> config(Kan kan) {
    List<List<Integer>> widths = new ArrayList<>(List.of(List.of(kan.width(0), 0)));
    List<List<Integer>> arities = new ArrayList<>(List.of(List.of()));
    Map<String, Object> config = new TreeMap<>();
    for (int l = 0; l < kan.depth(); l++) {
      KanLayer layer = kan.layer(l);
      List<Integer> products =
          layer.neurons().stream().dropWhile(n -> !n.multiplies()).map(Neuron::arity).toList();
      if (products.contains(1)) {
        throw new IllegalArgumentException("pykan needs multiplication nodes last, in layer " + l);
      }
      widths.add(List.of(layer.neurons().size() - products.size(), products.size()));
      arities.add(products);
      config.put("symbolic.funs_name." + l, functionNames(layer));
    }
    List<Integer> distinct = arities.stream().flatMap(List::stream).distinct().toList();
    config.put("width", widths);
    config.put("mult_arity", distinct.size() > 1 ? arities : distinct.stream().findAny().orElse(2));
    config.put("grid", perLayer(kan, SplineBasis::intervals));
    config.put("k", perLayer(kan, SplineBasis::degree));
    config.put("base_fun_name", kan.layer(0).base().pykanName());
    // The rest are pykan's defaults. The stored knots, not grid_range, decide the function.
    config.put("grid_range", List.of(-1, 1));
    config.put("grid_eps", GridUpdate.UNIFORM_SHARE);
    config.put("symbolic_enabled", true);
    config.put("affine_trainable", false);
    config.put("sb_trainable", true);
    config.put("sp_trainable", true);
    config.put("state_id", 0);
    config.put("round", 0);
    config.put("device", "cpu");
    config.put("ckpt_path", "./model");
    // With this on, pykan would write to ckpt_path, which need not exist where the KAN is loaded.
    config.put("auto_save", false);
    return config;
  }

  private static Object perLayer(Kan kan, Function<SplineBasis, Integer> property) {
    List<Integer> values = kan.layers().stream().map(l -> l.bases().get(0)).map(property).toList();
    return Set.copyOf(values).size() == 1 ? values.get(0) : values;
  }

  private static List<List<String>> functionNames(KanLayer layer) {
    return IntStream.range(0, layer.sums())
        .mapToObj(
            j ->
                IntStream.range(0, layer.inputs())
                    .mapToObj(i -> formula(layer.edge(i, j)).function().pykanName())
                    .toList())
        .toList();
  }

  private static void addAffines(List<ArrayTensor> into, String name, List<Affine> maps) {
    into.add(numbers(name.replace("%s", "bias"), maps, Affine::bias, maps.size()));
    into.add(numbers(name.replace("%s", "scale"), maps, Affine::scale, maps.size()));
  }

  private static void addSplines(List<ArrayTensor> into, String name, KanLayer layer) {
    int in = layer.inputs();
    int out = layer.sums();
    List<Edge> edges =
        IntStream.range(0, in * out).mapToObj(at -> layer.edge(at / out, at % out)).toList();
    SplineBasis first = layer.bases().get(0);
    into.add(
        tensor(
            name + "grid",
            layer.bases().stream().map(SplineBasis::knots),
            in,
            first.knots().length));
    into.add(tensor(name + "coef", edges.stream().map(Edge::coefficients), in, out, first.size()));
    into.add(numbers(name + "mask", edges, Edge::mask, in, out));
    into.add(numbers(name + "scale_base", edges, Edge::baseWeight, in, out));
    into.add(numbers(name + "scale_sp", edges, Edge::splineWeight, in, out));
  }

  private static void addFormulas(List<ArrayTensor> into, String name, KanLayer layer) {
    int in = layer.inputs();
    int out = layer.sums();
    List<Edge> edges =
        IntStream.range(0, in * out).mapToObj(at -> layer.edge(at % in, at / in)).toList();
    into.add(numbers(name + "mask", edges, edge -> edge.formula() == null ? 0 : 1, out, in));
    Stream<double[]> affines = edges.stream().map(PykanTensors::formula).map(Formula::abcd);
    into.add(tensor(name + "affine", affines, out, in, 4));
  }

  private static Formula formula(Edge edge) {
    return Objects.requireNonNullElse(edge.formula(), NO_FORMULA);
  }

  private static <T> ArrayTensor numbers(
      String name, List<T> items, ToDoubleFunction<T> value, long... shape) {
    return new ArrayTensor(
        name, shape, NumberTables.floats(items.stream().mapToDouble(value).toArray()));
  }

  static ArrayTensor tensor(String name, Stream<double[]> rows, long... shape) {
    return new ArrayTensor(name, shape, NumberTables.floats(rows.toArray(double[][]::new)));
  }
}
