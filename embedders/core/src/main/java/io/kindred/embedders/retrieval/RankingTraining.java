package io.kindred.embedders.retrieval;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.TrainingLoop;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** Trains a network to put relevant graphs nearer to a query than others. */
record RankingTraining(
    NodeEmbedder network,
    BatchPlanner planner,
    Validation validation,
    CoordinateCost cost,
    RetrievalOptions options)
    implements TrainingLoop.Course {
  private static final int FULL_STEPS = 1000;
  private static final int STEPS_PER_PLAN = 60;
  private static final float RATIO_FLOOR = 0.5f;

  /** The mean number of edges at which the full steps fit the time for a first index. */
  private static final double MOLECULE_EDGES = 28;

  /** Fewer steps for a small sample, which needs fewer, and a dense one, where each costs more. */
  static int defaultSteps(List<Graph> targets) {
    double edges = targets.stream().mapToInt(Graph::edgeCount).average().orElse(0);
    double affordable = FULL_STEPS * MOLECULE_EDGES / Math.max(MOLECULE_EDGES, edges);
    return (int) Math.min(affordable, targets.size() / 2.0);
  }

  @Override
  public int roundLength() {
    return STEPS_PER_PLAN;
  }

  @Override
  public List<Function<Tape, Tensor>> round(int step, int count, Random random) {
    if (!validation.isSound(network)) {
      return List.of();
    }
    return planner
        .plan(network, Math.floorDiv(step + STEPS_PER_PLAN - 1, STEPS_PER_PLAN), count)
        .stream()
        .<Function<Tape, Tensor>>map(
            batch -> tape -> batch.weights().length > 0 ? loss(tape, batch) : tape.zeros())
        .toList();
  }

  @Override
  public double validationError() {
    return validation.error(network);
  }

  @Override
  public void afterStep(Tape tape) {
    network.model().network().constrain(tape);
  }

  /** The pairwise ranking loss, {@code max(0, nearer - farther + margin)}. */
  private Tensor loss(Tape tape, RankingBatch batch) {
    // In one batch, so that batch normalisation treats queries and targets alike.
    Tensor nodes =
        network.embed(
            tape, Stream.concat(batch.queries().stream(), batch.targets().stream()).toList());
    int split = Arrays.stream(batch.querySizes()).sum();
    Tensor queries = nodes.slice(0, 0, split);
    Tensor targets = nodes.slice(0, split, nodes.size(0));
    Tensor distances =
        options
            .loss()
            .distances(queries, targets, batch, cost)
            .mul((float) (1 / Math.max(cost.deletion(), cost.insertion())));
    if (options.ratios()) {
      // A ratio cannot be improved by shrinking every embedding, which kills coordinates.
      distances = distances.relu().add(RATIO_FLOOR).log();
    }
    Tensor gaps = distances.gather(batch.nearer()).sub(distances.gather(batch.farther()));
    Tensor weights = tape.constant(batch.weights(), gaps.size());
    return gaps.add((float) options.margin()).relu().mul(weights).sum();
  }
}
