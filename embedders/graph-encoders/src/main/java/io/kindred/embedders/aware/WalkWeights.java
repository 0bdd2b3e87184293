package io.kindred.embedders.aware;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What an {@code aware} encoder attends to. An edge's importance is {@code S[i,j] + S[j,i]} in the
 * last step of the longest walks: the share of each end's attention that goes to the other, from 0
 * to 2 in all. Thread-safe.
 */
public final class WalkWeights {
  /** The importance from which the paper highlights an edge. */
  public static final double HIGHLIGHTED = 1;

  private final GraphModel model;

  private WalkWeights(GraphModel model) {
    this.model = model;
  }

  /**
   * The weights of a stored encoder.
   *
   * @throws KindredException with the cause, if it has none
   */
  public static WalkWeights of(EncoderFile file) {
    if (!file.architecture().equals(Aware.NAME)) {
      throw new KindredException(
          "it is a " + file.architecture() + " encoder, and only aware has walk weights");
    }
    GraphModel model = GraphModel.read(new Aware(), file, Device.SIMD);
    if (model.options().get(Aware.WALK_WEIGHTING) != Aware.WalkWeighting.LEARNED
        || model.options().get(Aware.WALK_LENGTH) < 2) {
      throw new KindredException(
          "it learned no walk weights, which need walk-weighting=learned and a walk-length over 1");
    }
    return new WalkWeights(model);
  }

  /** The importance of each of the graph's edges, by its number. No walk takes a loop. */
  public double[] importances(Graph graph) {
    if (graph.edgeCount() == 0) {
      return new double[0];
    }
    GraphModel.Prepared prepared = model.prepare(graph);
    IndexPairs steps = (IndexPairs) prepared.own();
    float[] weights;
    try (Tape tape = Tape.inference(model.parameters().device())) {
      List<AwareNetwork.Walks> walks =
          ((AwareNetwork) model.network()).walks(tape, prepared.input().batch(), steps);
      weights = walks.get(walks.size() - 1).weights().toFloats();
    }
    int[] origins = prepared.input().origins();
    Map<List<Integer>, Double> byEnds = new HashMap<>();
    for (int step = 0; step < weights.length; step++) {
      List<Integer> ends = ends(origins[steps.receivers()[step]], origins[steps.senders()[step]]);
      byEnds.merge(ends, (double) weights[step], Double::sum);
    }
    return IntStream.range(0, graph.edgeCount())
        .mapToDouble(edge -> byEnds.getOrDefault(ends(graph.source(edge), graph.target(edge)), 0.0))
        .toArray();
  }

  private static List<Integer> ends(int one, int other) {
    return List.of(Math.min(one, other), Math.max(one, other));
  }
}
