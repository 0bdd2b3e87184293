package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.TrainingOptions;
import io.kindred.embedders.nn.Adam;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;

/** Trains a network to put relevant graphs nearer to a query than others. */
record RankingTraining(
    TrainingSample sample, Relevance relevance, RetrievalOptions options, Progress progress) {
  private static final int FULL_STEPS = 1000;
  private static final int STEPS_PER_PLAN = 60;
  private static final float RATIO_FLOOR = 0.5f;

  /** The mean number of edges at which the full steps fit the time for a first index. */
  private static final double MOLECULE_EDGES = 28;

  /** Fewer steps for a small sample, which needs fewer, and a dense one, where each costs more. */
  int defaultSteps() {
    double edges = sample.targets().stream().mapToInt(Graph::edgeCount).average().orElse(0);
    double affordable = FULL_STEPS * MOLECULE_EDGES / Math.max(MOLECULE_EDGES, edges);
    return (int) Math.min(affordable, sample.targets().size() / 2.0);
  }

  void train(NodeEmbedder network, int steps, Random random) {
    Parameters parameters = network.model().parameters();
    Adam adam = new Adam(parameters, TrainingOptions.optimizer(network.model().options(), steps));
    BatchPlanner planner = new BatchPlanner(sample.targets(), relevance, options, random);
    int step = 0;
    while (step < steps) {
      for (RankingBatch batch : planner.plan(network, Math.min(STEPS_PER_PLAN, steps - step))) {
        if (batch.weights().length > 0) {
          try (Tape tape = Tape.training(parameters.device(), random)) {
            adam.step(loss(tape, network, batch));
          }
        }
        progress.update("training", ++step, steps);
      }
      requireFinite(parameters, step);
    }
  }

  /** The pairwise ranking loss, {@code max(0, nearer - farther + margin)}. */
  private Tensor loss(Tape tape, NodeEmbedder network, RankingBatch batch) {
    CoordinateCost cost = relevance.cost();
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

  private static void requireFinite(Parameters parameters, int step) {
    for (Parameter parameter : parameters.all()) {
      for (float value : parameter.toFloats()) {
        if (!Float.isFinite(value)) {
          throw new KindredException(
              "training diverged within " + step + " steps; lower the option rate");
        }
      }
    }
  }
}
