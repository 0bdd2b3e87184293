package io.kindred.eval.experiment.graphs.coed;

import io.kindred.embedders.coed.FuzzyGraph;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The knockouts of appendix A.2.2. Genes activate and suppress each other by Hill functions; an
 * input is the steady state with some genes set to 0, and its target is the state that follows.
 */
final class GeneNetwork {
  private static final float TIME_STEP = 0.05f;
  private static final int STEPS_TO_SETTLE = 250;
  private static final int STEPS_AFTER_KNOCKOUT = 100;

  private record Regulation(
      int source, int target, boolean activates, double strength, double half) {
    double effect(double level) {
      return strength * (activates ? level * level : half * half) / (half * half + level * level);
    }
  }

  private final List<Regulation> regulations = new ArrayList<>();
  private final float[] steady;

  private GeneNetwork(int genes, double density, Random random) {
    for (int pair = 0; pair < genes * genes; pair++) {
      if (pair / genes != pair % genes && random.nextDouble() < density) {
        regulations.add(
            new Regulation(
                pair / genes,
                pair % genes,
                random.nextBoolean(),
                random.nextDouble(0.5, 1.5),
                random.nextDouble(0.25, 0.75)));
      }
    }
    float[] first = new float[genes];
    IntStream.range(0, genes).forEach(gene -> first[gene] = random.nextFloat(0.1f, 10));
    steady = evolve(first, STEPS_TO_SETTLE, Set.of());
  }

  /** Every single knockout trains; as many double ones validate, and twice as many test. */
  static NodeSignals generate(int genes, double density, Random random) {
    GeneNetwork network = new GeneNetwork(genes, density, random);
    List<NodeSignals.Sample> doubles =
        Stream.generate(
                () -> random.ints(0, genes).distinct().limit(2).boxed().collect(Collectors.toSet()))
            .distinct()
            .limit(3L * genes)
            .map(network::knockOut)
            .toList();
    Graph.Builder graph = Graph.directed();
    IntStream.range(0, genes).forEach(gene -> graph.addNode(""));
    network.regulations.forEach(each -> graph.addEdge(each.source, each.target, ""));
    return new NodeSignals(
        "gene knockouts",
        FuzzyGraph.of(graph.build()),
        IntStream.range(0, genes).mapToObj(gene -> network.knockOut(Set.of(gene))).toList(),
        doubles.subList(0, genes),
        doubles.subList(genes, doubles.size()));
  }

  private NodeSignals.Sample knockOut(Set<Integer> genes) {
    float[] start = steady.clone();
    genes.forEach(gene -> start[gene] = 0);
    return NodeSignals.Sample.of(
        start,
        IntStream.range(0, start.length).filter(gene -> !genes.contains(gene)).toArray(),
        evolve(start, STEPS_AFTER_KNOCKOUT, genes),
        1);
  }

  /** Equation 5, by Euler's method. */
  private float[] evolve(float[] start, int steps, Set<Integer> silent) {
    float[] levels = start;
    for (int step = 0; step < steps; step++) {
      float[] next = levels.clone();
      IntStream.range(0, next.length).forEach(gene -> next[gene] *= 1 - TIME_STEP);
      for (Regulation regulation : regulations) {
        next[regulation.target] += TIME_STEP * (float) regulation.effect(levels[regulation.source]);
      }
      silent.forEach(gene -> next[gene] = 0);
      levels = next;
    }
    return levels;
  }
}
