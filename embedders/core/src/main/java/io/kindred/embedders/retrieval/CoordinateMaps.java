package io.kindred.embedders.retrieval;

import io.kindred.hashing.AffineMap;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.FourierFeatures;
import io.kindred.hashing.FourierMap;
import io.kindred.hashing.Side;
import io.kindred.hashing.SortedCoordinates;
import java.util.List;
import java.util.Random;

/**
 * What the paper learns on top of one coordinate's Fourier features: a map for queries, one for the
 * corpus, and hyperplanes in their common space. All coordinates share them.
 */
public record CoordinateMaps(
    FourierFeatures features, AffineMap query, AffineMap corpus, AffineMap hyperplanes) {
  private static final int OUTPUTS = 10;

  /**
   * Pairs to learn from.
   *
   * @param relevance 0 or 1, by query and item; it may cover only the first of each
   */
  public record Examples(
      List<SortedCoordinates> queries, List<SortedCoordinates> items, float[][] relevance) {}

  /** The steps that an encoder takes for a training sample of this size. */
  public static int stepsFor(int sampleSize) {
    return TaskHashing.stepsFor(sampleSize);
  }

  /** Learns by equations 319 and 321. */
  public static CoordinateMaps learn(
      FourierFeatures features, Examples examples, int steps, Random random) {
    FourierFeatures.Explicit query = features.explicit(Side.QUERY);
    FourierFeatures.Explicit item = features.explicit(Side.CORPUS);
    HashLearning.Features perCoordinate =
        new HashLearning.Features(
            features.size(),
            examples.items.get(0).dimension(),
            (side, number, coordinate) ->
                side == Side.QUERY
                    ? query.of(examples.queries.get(number), coordinate)
                    : item.of(examples.items.get(number), coordinate));
    HashLearning.Learned learned =
        new HashLearning(perCoordinate, examples.relevance, random)
            .learn(HashLearning.MapLoss.PAIRWISE, OUTPUTS, steps);
    return new CoordinateMaps(features, learned.query(), learned.corpus(), learned.hyperplanes());
  }

  public CoordinateHasher hasher(CoordinateHasher.Tables tables, Random random) {
    return CoordinateHasher.of(
        new FourierMap(features, Side.QUERY, query.then(hyperplanes)),
        new FourierMap(features, Side.CORPUS, corpus.then(hyperplanes)),
        tables,
        random);
  }
}
