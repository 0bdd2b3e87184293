package io.kindred.embedders.kan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A Kolmogorov-Arnold network. Depth 0 is its inputs; the neurons at depth {@code d} are fed by
 * layer {@code d - 1} and feed layer {@code d}. Immutable.
 */
public record Kan(List<KanLayer> layers) {
  /** Changes the edge from an input of a layer to one of its sums. */
  @FunctionalInterface
  public interface EdgeChange {
    Edge apply(Place place, Edge edge);
  }

  /** Where an edge lies, in pykan's order {@code (l, i, j)}. */
  public record Place(int layer, int input, int sum) {}

  public Kan {
    layers = List.copyOf(layers);
    if (layers.isEmpty()) {
      throw new IllegalArgumentException("a KAN needs a layer");
    }
    for (int l = 1; l < layers.size(); l++) {
      int given = layers.get(l - 1).neurons().size();
      if (layers.get(l).inputs() != given) {
        throw new IllegalArgumentException(
            "layer " + l + " takes " + layers.get(l).inputs() + " inputs but is given " + given);
      }
      if (layers.get(l).base() != layers.get(0).base()) {
        throw new IllegalArgumentException("layer " + l + " has another base function");
      }
    }
  }

  /**
   * An untrained KAN on the scales with which pykan starts one: small random splines, and base
   * weights uniform within {@code 1 / sqrt(inputs)}.
   */
  public static Kan random(List<Integer> widths, SplineBasis basis, Random random) {
    double noise = 0.3 / basis.intervals();
    List<KanLayer> layers = new ArrayList<>();
    for (int l = 0; l + 1 < widths.size(); l++) {
      double scale = 1 / Math.sqrt(widths.get(l));
      layers.add(
          new KanLayer(
              BaseFunction.SILU,
              Collections.nCopies(widths.get(l), basis),
              Collections.nCopies(widths.get(l + 1), Neuron.PLAIN),
              (i, j) -> {
                double[] coefficients = new double[basis.size()];
                Arrays.setAll(coefficients, t -> noise * (random.nextDouble() - 0.5));
                return Edge.spline(scale * (2 * random.nextDouble() - 1), scale, coefficients);
              }));
    }
    return new Kan(layers);
  }

  /** The number of layers of edges. */
  public int depth() {
    return layers.size();
  }

  public KanLayer layer(int index) {
    return layers.get(index);
  }

  /** The number of neurons at a depth. */
  public int width(int depth) {
    return depth == 0 ? layer(0).inputs() : layer(depth - 1).neurons().size();
  }

  public List<Integer> widths() {
    return IntStream.rangeClosed(0, depth()).mapToObj(this::width).toList();
  }

  /** Every edge's place, by layer, then input, then sum. Values per edge are kept in this order. */
  public List<Place> places() {
    List<Place> places = new ArrayList<>();
    for (int l = 0; l < depth(); l++) {
      for (int i = 0; i < layer(l).inputs(); i++) {
        for (int j = 0; j < layer(l).sums(); j++) {
          places.add(new Place(l, i, j));
        }
      }
    }
    return places;
  }

  public Edge edge(Place place) {
    return layer(place.layer()).edge(place.input(), place.sum());
  }

  public int liveEdges() {
    return (int) places().stream().filter(place -> edge(place).isLive()).count();
  }

  /** The outputs for rows of inputs. */
  public double[][] apply(double[][] inputs) {
    return applyFrom(0, inputs);
  }

  /** The outputs, given the neurons' values at a depth. */
  public double[][] applyFrom(int depth, double[][] values) {
    return run(layers.subList(depth, depth()), values);
  }

  /** The neurons' values at a depth. */
  public double[][] activations(int depth, double[][] inputs) {
    return run(layers.subList(0, depth), inputs);
  }

  private static double[][] run(List<KanLayer> layers, double[][] rows) {
    double[][] values = rows;
    for (KanLayer layer : layers) {
      values = layer.apply(values);
    }
    return values;
  }

  public Kan withLayer(int index, KanLayer layer) {
    List<KanLayer> changed = new ArrayList<>(layers);
    changed.set(index, layer);
    return new Kan(changed);
  }

  /** Changes every edge, in the order of {@link #places}. */
  public Kan withEdges(EdgeChange change) {
    List<KanLayer> changed = new ArrayList<>();
    for (KanLayer layer : layers) {
      int l = changed.size();
      changed.add(layer.withEdges((i, j) -> change.apply(new Place(l, i, j), layer.edge(i, j))));
    }
    return new Kan(changed);
  }

  /** The KAN with only these neurons at a hidden depth, in this order. */
  public Kan select(int depth, int[] neurons) {
    List<KanLayer> changed = new ArrayList<>(layers);
    changed.set(depth - 1, layer(depth - 1).selectNeurons(neurons));
    changed.set(depth, layer(depth).selectInputs(neurons));
    return new Kan(changed);
  }
}
