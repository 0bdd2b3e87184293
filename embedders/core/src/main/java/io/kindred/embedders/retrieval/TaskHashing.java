package io.kindred.embedders.retrieval;

import io.kindred.embedders.Task;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.AsymmetricHasher;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.FourierFeatures;
import io.kindred.hashing.FourierMap;
import io.kindred.hashing.JointMap;
import io.kindred.hashing.RankPositions;
import io.kindred.hashing.Side;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.StoredHasher;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Random;

/** Fits the hash functions for a task's distance to an embedded sample. */
record TaskHashing(Embedded queries, Embedded corpus, Relevance relevance, Random random) {
  /** The most queries and items that the maps learn from. */
  static final int EXAMPLES = 2000;

  /** Fewer where an exact algorithm labels every pair. */
  private static final int EXACT_EXAMPLES = 500;

  private static final int FULL_STEPS = 1000;
  private static final int JOINT_OUTPUTS = 32;

  /** Relevance falls with a power of an item's rank, once past this share of the items. */
  private static final double TOP_SHARE = 0.003;

  private static final double FALL = 1.5;

  /** Graphs and their coordinates. */
  record Embedded(List<Graph> graphs, List<SortedCoordinates> coordinates) {}

  StoredHasher fit(RetrievalOptions options) {
    RankPositions positions = RankPositions.spanning(corpus.coordinates);
    if (options.hashing() == RetrievalOptions.Hashing.TREES) {
      return trees(FourierFeatures.smooth(relevance.cost(), positions, random));
    }
    FourierFeatures features =
        FourierFeatures.draw(
            relevance.cost(), positions, options.frequencies(), FourierFeatures.CUTOFF, random);
    CoordinateHasher.Tables tables = new CoordinateHasher.Tables(dimension(), options.bucketBits());
    if (options.hashing() == RetrievalOptions.Hashing.RANDOM) {
      return CoordinateHasher.random(features, tables, random);
    }
    CoordinateMaps.Examples examples =
        new CoordinateMaps.Examples(
            queries.coordinates, corpus.coordinates, exactRelevance(options.limit()));
    return CoordinateMaps.learn(features, examples, steps(), random).hasher(tables, random);
  }

  private StoredHasher trees(FourierFeatures features) {
    int outputs = JointMap.outputsPerCoordinate(dimension());
    FourierMap query =
        FourierMap.principal(features, Side.QUERY, queries.coordinates, outputs, random);
    FourierMap item =
        FourierMap.principal(features, Side.CORPUS, corpus.coordinates, outputs, random);
    List<SortedCoordinates> items = first(EXAMPLES, corpus.coordinates);
    float[][] queryRows = queries.coordinates.stream().map(query::apply).toArray(float[][]::new);
    float[][] itemRows = items.stream().map(item::apply).toArray(float[][]::new);
    HashLearning.Features joint =
        new HashLearning.Features(
            outputs * dimension(),
            1,
            (side, number, view) -> (side == Side.QUERY ? queryRows : itemRows)[number]);
    HashLearning.Learned learned =
        new HashLearning(joint, gradedRelevance(items), random)
            .learn(HashLearning.MapLoss.LISTWISE, JOINT_OUTPUTS, steps());
    AsymmetricHasher.Maps maps =
        new AsymmetricHasher.Maps(
            new JointMap(query, learned.query()),
            new JointMap(item, learned.corpus()),
            learned.hyperplanes());
    return AsymmetricHasher.fit(maps, corpus.coordinates, random);
  }

  /** The paper's labels: contained, or within the edit limit. */
  private float[][] exactRelevance(double limit) {
    double threshold = relevance.task().kind() == Task.Kind.EDIT ? limit : 0;
    List<Graph> items = first(EXACT_EXAMPLES, corpus.graphs);
    float[][] labels = new float[Math.min(EXACT_EXAMPLES, queries.graphs.size())][items.size()];
    for (int query = 0; query < labels.length; query++) {
      double[] distances = relevance.distances(queries.graphs.get(query), items, limit);
      for (int item = 0; item < distances.length; item++) {
        labels[query][item] = distances[item] <= threshold ? 1 : 0;
      }
    }
    return labels;
  }

  /**
   * Labels from the learned distance, which is what orders the candidates afterwards. Unlike exact
   * labels they also grade the items for a query that has no hit in the sample.
   */
  private float[][] gradedRelevance(List<SortedCoordinates> items) {
    float[] byRank = new float[items.size()];
    for (int rank = 0; rank < byRank.length; rank++) {
      byRank[rank] = (float) StrictMath.pow(1 + rank / (TOP_SHARE * byRank.length), -FALL);
    }
    return queries.coordinates.stream().map(q -> grades(q, items, byRank)).toArray(float[][]::new);
  }

  private float[] grades(SortedCoordinates query, List<SortedCoordinates> items, float[] byRank) {
    CoordinateCost cost = relevance.cost();
    DistanceOrder order =
        new DistanceOrder(items.size(), item -> query.distanceTo(items.get(item), cost));
    float[] grades = new float[items.size()];
    int firstOfTie = 0;
    for (int rank = 0; rank < grades.length; rank++) {
      if (!order.areTied(rank, firstOfTie)) {
        firstOfTie = rank;
      }
      grades[order.numberAt(rank)] = byRank[firstOfTie];
    }
    return grades;
  }

  private int steps() {
    return stepsFor(corpus.graphs.size());
  }

  static int stepsFor(int sampleSize) {
    return FULL_STEPS * Math.min(EXAMPLES, sampleSize) / EXAMPLES;
  }

  private int dimension() {
    return corpus.coordinates.get(0).dimension();
  }

  private static <T> List<T> first(int count, List<T> list) {
    return list.subList(0, Math.min(count, list.size()));
  }
}
