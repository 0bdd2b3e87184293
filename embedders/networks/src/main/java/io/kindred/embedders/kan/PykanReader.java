package io.kindred.embedders.kan;

import io.kindred.storage.Metadata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the layout of pykan 0.2, which {@link PykanTensors} sets out. Sizes come from the tensors.
 * The config is needed only for what they do not say: a base function other than SiLU, the arity of
 * multiplication nodes, and the functions of symbolic edges.
 */
final class PykanReader {
  private static final String NO_CONFIG = "; keep the _config.yml that pykan wrote beside it";

  private final KanTensors tensors;
  private final Map<String, Object> config;

  PykanReader(KanTensors tensors, Metadata config) {
    this.tensors = tensors;
    this.config = config.asMap();
  }

  Kan read() {
    List<KanLayer> layers = new ArrayList<>();
    while (tensors.has("act_fun." + layers.size() + ".coef")) {
      layers.add(layer(layers.size()));
    }
    return tensors.finish(layers);
  }

  private KanLayer layer(int l) {
    String name = "act_fun." + l + ".";
    int[] shape = tensors.shape(name + "coef", 3);
    int inputs = shape[0];
    int sums = shape[1];
    double[] coefficients = tensors.take(name + "coef", shape);
    double[] masks = tensors.take(name + "mask", inputs, sums);
    double[] baseWeights = tensors.take(name + "scale_base", inputs, sums);
    double[] splineWeights = tensors.take(name + "scale_sp", inputs, sums);
    double[] symbolicMasks = tensors.take("symbolic_fun." + l + ".mask", sums, inputs);
    double[] affines = tensors.take("symbolic_fun." + l + ".affine", sums, inputs, 4);
    boolean symbolic = !Boolean.FALSE.equals(config.get("symbolic_enabled"));
    return new KanLayer(
        base(),
        tensors.takeBases(name + "grid", inputs, shape[2]),
        neurons(l, sums),
        (i, j) -> {
          int at = i * sums + j;
          int transposed = j * inputs + i;
          Formula formula = null;
          if (symbolic && symbolicMasks[transposed] != 0) {
            double[] abcd = NumberTables.row(affines, transposed, 4);
            SymbolicFunction function = function(new Kan.Place(l, i, j));
            formula = Formula.of(function, abcd).times(symbolicMasks[transposed]);
          }
          double[] own = NumberTables.row(coefficients, at, shape[2]);
          return new Edge(masks[at], baseWeights[at], splineWeights[at], own, formula);
        });
  }

  private BaseFunction base() {
    Object name = config.getOrDefault("base_fun_name", "silu");
    return Arrays.stream(BaseFunction.values())
        .filter(base -> base.pykanName().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                tensors.refusal("its base function '" + name + "' is not silu, identity or zero"));
  }

  private SymbolicFunction function(Kan.Place place) {
    String edge = "edge (" + place.layer() + ", " + place.input() + ", " + place.sum() + ")";
    List<?> names = list("symbolic.funs_name." + place.layer() + "." + place.sum());
    if (place.input() >= names.size()) {
      throw tensors.refusal(edge + " is symbolic, but no config names its function" + NO_CONFIG);
    }
    String name = names.get(place.input()).toString();
    return SymbolicFunction.named(name)
        .orElseThrow(
            () -> tensors.refusal(edge + " uses '" + name + "', which is not in pykan's library"));
  }

  private List<Neuron> neurons(int l, int sums) {
    int count = tensors.shape("node_scale_" + l, 1)[0];
    List<Affine> inner = affines("subnode", l, sums);
    List<Affine> outer = affines("node", l, count);
    int[] arities = arities(l + 1, count);
    if (Arrays.stream(arities).anyMatch(arity -> arity < 1)
        || Arrays.stream(arities).asLongStream().sum() != sums) {
      throw tensors.refusal(
          String.format(
              Locale.ROOT,
              "layer %d has %d sums for %d neurons, and no config says which of them multiply%s",
              l,
              sums,
              count,
              NO_CONFIG));
    }
    List<Neuron> neurons = new ArrayList<>();
    int first = 0;
    for (int n = 0; n < count; n++) {
      neurons.add(new Neuron(inner.subList(first, first + arities[n]), outer.get(n)));
      first += arities[n];
    }
    return neurons;
  }

  /** The number of sums that each neuron takes; 0 where the config fails to say. */
  private int[] arities(int depth, int count) {
    List<?> width = list("width." + depth);
    int plain = count - (width.size() == 2 ? whole(width.get(1)) : 0);
    List<?> own = list("mult_arity." + depth);
    int[] arities = new int[count];
    for (int n = 0; n < count; n++) {
      int product = n - plain;
      arities[n] =
          product < 0
              ? 1
              : whole(product < own.size() ? own.get(product) : config.get("mult_arity"));
    }
    return arities;
  }

  private List<Affine> affines(String kind, int l, int count) {
    double[] scales = tensors.take(kind + "_scale_" + l, count);
    double[] biases = tensors.take(kind + "_bias_" + l, count);
    return IntStream.range(0, count).mapToObj(i -> new Affine(scales[i], biases[i])).toList();
  }

  private List<?> list(String key) {
    return config.get(key) instanceof List<?> list ? list : List.of();
  }

  private static int whole(@Nullable Object value) {
    return value instanceof Number number ? number.intValue() : 0;
  }
}
