package io.kindred.embedders.retrieval;

import io.kindred.embedders.Task;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.hashing.CoordinateCost;
import java.util.Arrays;

/** The distance that the ranking loss compares. */
enum RankingLoss {
  /** The distance between sorted coordinates, which the index uses. */
  SORTED {
    @Override
    BatchPlanner.BatchSize batchSize(Task task) {
      // An exact edit distance costs far more than the pair's part of a step.
      return task.kind() == Task.Kind.EDIT
          ? new BatchPlanner.BatchSize(32, 8, 6)
          : new BatchPlanner.BatchSize(32, 4, 48);
    }

    @Override
    Tensor distances(Tensor queries, Tensor targets, RankingBatch batch, CoordinateCost cost) {
      int ranks = longest(batch.querySizes());
      Tensor mine = queries.padSets(batch.querySizes(), ranks);
      Tensor theirs = targets.padSets(batch.targetSizes(), longest(batch));
      // No value is negative, so padding sorts last, and a query has no excess past its own end.
      Tensor left = flat(mine.sortDescending(1)).gather(batch.pairQueries());
      Tensor right = flat(theirs.sortDescending(1).slice(1, 0, ranks)).gather(batch.pairTargets());
      return withShortfall(left.sub(right).relu().sum(1), mine, theirs, batch, cost);
    }
  },

  /** The paper's: the cost of a soft matching of the nodes. */
  SINKHORN {
    private static final int ROUNDS = 10;
    private static final float TEMPERATURE = 0.1f;

    @Override
    BatchPlanner.BatchSize batchSize(Task task) {
      return new BatchPlanner.BatchSize(24, 2, 2);
    }

    @Override
    Tensor distances(Tensor queries, Tensor targets, RankingBatch batch, CoordinateCost cost) {
      Tensor mine = queries.padSets(batch.querySizes(), longest(batch));
      Tensor theirs = targets.padSets(batch.targetSizes(), longest(batch));
      Tensor left = mine.gather(batch.pairQueries()).unsqueeze(2);
      Tensor excess = left.sub(theirs.gather(batch.pairTargets()).unsqueeze(1)).relu().sum(3);
      // The rest of a node pair's cost is a row's term plus a column's, which no matching changes.
      Tensor logPlan = excess.mul((float) -(cost.deletion() + cost.insertion()) / TEMPERATURE);
      for (int round = 0; round < ROUNDS; round++) {
        logPlan = logPlan.logSoftmax(1).logSoftmax(2);
      }
      return withShortfall(flat(logPlan.exp().mul(excess)).sum(1), mine, theirs, batch, cost);
    }
  };

  abstract BatchPlanner.BatchSize batchSize(Task task);

  /** Each pair's distance, from the node embeddings of the batch's queries and targets. */
  abstract Tensor distances(
      Tensor queries, Tensor targets, RankingBatch batch, CoordinateCost cost);

  /** Under any matching, the shortfall is the excess plus the target's sum less the query's. */
  private static Tensor withShortfall(
      Tensor excess, Tensor queries, Tensor targets, RankingBatch batch, CoordinateCost cost) {
    if (cost.insertion() == 0) {
      return excess.mul((float) cost.deletion());
    }
    Tensor shortfall =
        excess
            .add(flat(targets).sum(1).gather(batch.pairTargets()))
            .sub(flat(queries).sum(1).gather(batch.pairQueries()));
    return excess.mul((float) cost.deletion()).add(shortfall.mul((float) cost.insertion()));
  }

  private static int longest(RankingBatch batch) {
    return Math.max(longest(batch.querySizes()), longest(batch.targetSizes()));
  }

  private static int longest(int[] sizes) {
    return Arrays.stream(sizes).max().orElse(0);
  }

  private static Tensor flat(Tensor sets) {
    return sets.reshape(sets.size(0), -1);
  }
}
