package io.kindred.eval.bench;

import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The model that {@link TrainingStepBenchmark} times, and {@code training_step.py} mirrors: three
 * rounds of message passing, sum pooling, and a hinge loss that ranks each even graph above the
 * next.
 */
final class RankingGnn {
  static final int WIDTH = 32;
  static final int NODES_PER_GRAPH = 19;
  static final int EDGES_PER_GRAPH = 40;
  private static final int ROUNDS = 3;

  /** Random graphs of equal size, numbered through. */
  record Batch(float[] features, int[] sources, int[] targets, int[] graphOfNode) {
    static Batch draw(int graphs, Random random) {
      int nodes = graphs * NODES_PER_GRAPH;
      float[] features = new float[nodes * WIDTH];
      for (int i = 0; i < features.length; i++) {
        features[i] = (float) random.nextGaussian();
      }
      int[] graphOfNode = IntStream.range(0, nodes).map(node -> node / NODES_PER_GRAPH).toArray();
      return new Batch(features, ends(graphs, random), ends(graphs, random), graphOfNode);
    }

    private static int[] ends(int graphs, Random random) {
      return IntStream.range(0, graphs * EDGES_PER_GRAPH)
          .map(edge -> edge / EDGES_PER_GRAPH * NODES_PER_GRAPH + random.nextInt(NODES_PER_GRAPH))
          .toArray();
    }

    int nodes() {
      return graphOfNode.length;
    }
  }

  private final List<Linear> messages = new ArrayList<>();
  private final List<Linear> updates = new ArrayList<>();
  private final Linear score;

  RankingGnn(Parameters parameters) {
    for (int round = 0; round < ROUNDS; round++) {
      messages.add(new Linear(parameters.scope("message" + round), 2 * WIDTH, WIDTH));
      updates.add(new Linear(parameters.scope("update" + round), 2 * WIDTH, WIDTH));
    }
    score = new Linear(parameters.scope("score"), WIDTH, 1);
  }

  /** Each node's vector. */
  Tensor embed(Tape tape, Batch batch) {
    Tensor nodes = tape.constant(batch.features(), batch.nodes(), WIDTH);
    for (int round = 0; round < ROUNDS; round++) {
      Tensor ends = Tensor.concat(1, nodes.gather(batch.sources()), nodes.gather(batch.targets()));
      Tensor inbox = messages.get(round).applyRelu(ends).segmentSum(batch.targets(), batch.nodes());
      nodes = updates.get(round).applyRelu(Tensor.concat(1, nodes, inbox));
    }
    return nodes;
  }

  Tensor loss(Tape tape, Batch batch) {
    int graphs = batch.nodes() / NODES_PER_GRAPH;
    Tensor scores = score.apply(embed(tape, batch).segmentSum(batch.graphOfNode(), graphs));
    Tensor pairs = scores.slice(0, 0, graphs / 2 * 2).reshape(-1, 2);
    return pairs.slice(1, 1, 2).sub(pairs.slice(1, 0, 1)).add(1).relu().mean();
  }
}
