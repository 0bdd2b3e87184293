package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Affine;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanLayer;
import io.kindred.embedders.kan.Neuron;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.storage.KindredException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Pruning by edges instead of neurons. */
public final class EdgePruning {
  private EdgePruning() {}

  /** Prunes the edges whose bit, in the order of {@link Kan#places}, is clear. */
  public static Kan mask(Kan kan, BitSet keep) {
    AtomicInteger next = new AtomicInteger();
    return kan.withEdges((place, edge) -> keep.get(next.getAndIncrement()) ? edge : edge.pruned());
  }

  /**
   * DropKAN's mask, made permanent: a random share of each layer's edges goes, and the others grow
   * so that every sum keeps its expected value. Each layer keeps an edge.
   */
  public static Kan dropKan(Kan kan, double rate, Random random) {
    if (!(rate >= 0 && rate < 1)) {
      throw new KindredException(
          "the share of edges to drop must be from 0 to below 1, not " + rate);
    }
    List<KanLayer> layers = new ArrayList<>();
    for (KanLayer layer : kan.layers()) {
      int[] ranks = NumberTables.shuffled(layer.inputs() * layer.sums(), random);
      long kept = Math.max(1, Math.round((1 - rate) * ranks.length));
      double growth = (double) ranks.length / kept;
      layers.add(
          layer.withEdges(
              (i, j) ->
                  ranks[i * layer.sums() + j] < kept
                      ? layer.edge(i, j).times(growth)
                      : layer.edge(i, j).pruned()));
    }
    return new Kan(layers);
  }

  /**
   * Removes the hidden neurons that pruned edges have cut off, without changing the function. One
   * that nothing feeds is a constant, and moves into the next layer's biases. The scores in the
   * result count each neuron's live outgoing edges.
   */
  public static NeuronPruning shrink(Kan masked) {
    Kan kan = masked;
    for (int depth = 1; depth < kan.depth(); depth++) {
      kan = foldConstants(kan, depth);
    }
    Deque<NeuronPruning.Layer> layers = new ArrayDeque<>();
    for (int depth = kan.depth() - 1; depth > 0; depth--) {
      KanLayer next = kan.layer(depth);
      double[] live = new double[next.inputs()];
      Arrays.setAll(
          live, n -> IntStream.range(0, next.sums()).filter(j -> next.edge(n, j).isLive()).count());
      int[] kept = Criterion.of(Criterion.Kind.THRESHOLD, 1).kept(depth, live);
      layers.addFirst(new NeuronPruning.Layer(live, kept));
      kan = kan.select(depth, kept);
    }
    return new NeuronPruning(kan, List.copyOf(layers));
  }

  private static Kan foldConstants(Kan kan, int depth) {
    KanLayer feeding = kan.layer(depth - 1);
    KanLayer next = kan.layer(depth);
    double[] resting = feeding.fire(new double[1][feeding.sums()])[0];
    BitSet constant = new BitSet();
    double[] shifts = new double[next.sums()];
    for (int n = 0; n < resting.length; n++) {
      if (feeding.sumsOf(n).noneMatch(j -> isFed(feeding, j))) {
        constant.set(n);
        double[] values = next.edgeValues(n, new double[] {resting[n]})[0];
        Arrays.setAll(shifts, j -> shifts[j] + values[j]);
      }
    }
    List<Neuron> shifted = new ArrayList<>();
    int sum = 0;
    for (Neuron neuron : next.neurons()) {
      List<Affine> sums = new ArrayList<>();
      for (Affine affine : neuron.sums()) {
        sums.add(affine.after(new Affine(1, shifts[sum++])));
      }
      shifted.add(new Neuron(sums, neuron.output()));
    }
    KanLayer.Edges edges = (i, j) -> constant.get(i) ? next.edge(i, j).pruned() : next.edge(i, j);
    return kan.withLayer(depth, new KanLayer(next.base(), next.bases(), shifted, edges));
  }

  private static boolean isFed(KanLayer layer, int sum) {
    return IntStream.range(0, layer.inputs()).anyMatch(i -> layer.edge(i, sum).isLive());
  }
}
