package io.kindred.eval.experiment.graphs.coed;

import io.kindred.embedders.coed.FuzzyGraph;
import io.kindred.embedders.coed.Propagation;
import io.kindred.embedders.graph.PairCollector;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The flow of appendix A.2.1 on a triangular lattice over [-2, 2]², from a peak to a valley. The
 * printed potential is a plane, so these are two Gaussians, as in the authors' code.
 */
final class LatticeFlow {
  private static final int WIDTH = 10;

  private LatticeFlow() {}

  /** Each target is the input after some rounds of a fixed random layer, with rows of length 1. */
  static NodeSignals generate(int side, int rounds, int samples, Random random) {
    FuzzyGraph lattice = lattice(side);
    float[] weights = NodeSignals.gaussians(3 * WIDTH * WIDTH, random);
    int[] all = IntStream.range(0, lattice.nodes()).toArray();
    List<NodeSignals.Sample> drawn = new ArrayList<>();
    while (drawn.size() < samples) {
      try (Tape tape = Tape.inference(Device.SIMD)) {
        Propagation flow =
            new Propagation(lattice, lattice.angles(tape), Propagation.Form.FUZZY, false);
        Tensor inputs =
            unitRows(
                tape.constant(
                    NodeSignals.gaussians(all.length * WIDTH, random), all.length, WIDTH));
        Tensor states = inputs;
        for (int round = 0; round < rounds; round++) {
          Propagation.Messages messages = flow.apply(states);
          Tensor seen = Tensor.concat(1, states, messages.incoming(), messages.outgoing());
          states = unitRows(seen.matmul(tape.constant(weights, 3 * WIDTH, WIDTH)));
        }
        drawn.add(NodeSignals.Sample.of(inputs.toFloats(), all, states.toFloats(), WIDTH));
      }
    }
    return NodeSignals.split("lattice flow", lattice, drawn);
  }

  private static Tensor unitRows(Tensor rows) {
    return rows.div(rows.square().sum(1).sqrt().unsqueeze(1));
  }

  /** The steepest edge points wholly downhill, and a level one is undirected. */
  private static FuzzyGraph lattice(int side) {
    PairCollector edges = new PairCollector();
    double[] heights = new double[side * side];
    for (int node = 0; node < heights.length; node++) {
      int row = node / side;
      int column = node % side;
      heights[node] =
          potential(4 * (column + row % 2 / 2.0) / (side - 0.5) - 2, 4.0 * row / (side - 1) - 2);
      if (column + 1 < side) {
        edges.add(node, node + 1);
      }
      for (int below = column + row % 2 - 1; below <= column + row % 2; below++) {
        if (row + 1 < side && below >= 0 && below < side) {
          edges.add(node, (row + 1) * side + below);
        }
      }
    }
    int[] sources = edges.firsts();
    int[] targets = edges.seconds();
    double[] rises =
        IntStream.range(0, sources.length)
            .mapToDouble(e -> heights[targets[e]] - heights[sources[e]])
            .toArray();
    double steepest = Arrays.stream(rises).map(Math::abs).max().orElseThrow();
    float[] angles = new float[rises.length];
    for (int edge = 0; edge < angles.length; edge++) {
      angles[edge] = (float) (FuzzyGraph.UNDIRECTED * (1 + rises[edge] / steepest));
    }
    return new FuzzyGraph(heights.length, sources, targets, angles);
  }

  private static double potential(double x, double y) {
    return Math.exp(-Math.pow(Math.hypot(x + 1, y - 1), 2))
        - Math.exp(-Math.pow(Math.hypot(x - 1, y + 1), 2));
  }
}
