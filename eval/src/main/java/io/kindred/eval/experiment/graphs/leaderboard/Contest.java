package io.kindred.eval.experiment.graphs.leaderboard;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.retrieval.RetrievalTraining;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.graphhash.GraphSamples;
import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.metrics.RelevantItems;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.VectorSet;
import io.kindred.index.EditCosts;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One task of the leaderboard. No molecule is in more than one of the training set, the corpus and
 * the sources of the queries.
 */
record Contest(Task.Kind kind, List<Graph> training, List<Graph> corpus, List<Graph> queries) {
  /**
   * The largest edit distance that gains anything, which is also the largest that training sees.
   */
  static final int EDIT_LIMIT = 5;

  static final int NDCG_DEPTH = 10;

  /** Exact edit distances of larger molecules take too long, and few are near each other. */
  private static final int MOST_EDIT_ATOMS = 14;

  private static final int MOST_ATOMS = 50;
  private static final GraphSamples.Nodes QUERY_ATOMS = new GraphSamples.Nodes(6, 15);

  /** The most graphs in each part. */
  record Size(int training, int corpus, int queries) {}

  /**
   * The exact answers.
   *
   * @param grades by query and item: 1 for contained, or more for a smaller edit distance
   * @param undecided the pairs that the bounded matcher left open, which count as not relevant
   */
  record Answers(int[][] grades, long undecided) {
    /** The queries to which something is relevant; only they are scored. */
    int[] answerable() {
      return IntStream.range(0, grades.length)
          .filter(query -> Arrays.stream(grades[query]).anyMatch(grade -> grade > 0))
          .toArray();
    }
  }

  /**
   * How one trained encoder did.
   *
   * @param quality MAP, or for edit distance NDCG
   * @param perSecond corpus graphs prepared and embedded one by one in a second of CPU time
   */
  record Result(double quality, double perSecond, long steps) {}

  /** Cuts the parts from shuffled molecules. */
  static Contest of(Task.Kind kind, List<Graph> molecules, Size size, Random random) {
    boolean edit = kind == Task.Kind.EDIT;
    List<Graph> fit =
        molecules.stream()
            .filter(graph -> graph.nodeCount() > 0)
            .filter(graph -> graph.nodeCount() <= (edit ? MOST_EDIT_ATOMS : MOST_ATOMS))
            .toList();
    int corpusEnd = size.queries + size.corpus;
    List<Graph> sources = fit.subList(0, size.queries);
    return new Contest(
        kind,
        fit.subList(corpusEnd, Math.min(fit.size(), corpusEnd + size.training)),
        fit.subList(size.queries, corpusEnd),
        edit ? sources : GraphSamples.pieces(sources, size.queries, QUERY_ATOMS, random));
  }

  private Relevance relevance() {
    return kind == Task.Kind.EDIT
        ? ExactRelevance.editDistance(EditCosts.UNIT)
        : ExactRelevance.containment();
  }

  Answers answers() {
    Relevance exact = relevance();
    int limit = kind == Task.Kind.EDIT ? EDIT_LIMIT : 0;
    int[][] grades = new int[queries.size()][];
    long undecided = 0;
    for (int query = 0; query < grades.length; query++) {
      double[] distances = exact.distances(queries.get(query), corpus, limit);
      undecided += Arrays.stream(distances).filter(Double::isNaN).count();
      grades[query] =
          Arrays.stream(distances).mapToInt(d -> d <= limit ? limit + 1 - (int) d : 0).toArray();
    }
    return new Answers(grades, undecided);
  }

  /** Trains an encoder with its own defaults for so many seconds. */
  RetrievalTraining train(GraphNetworkType type, double seconds, long seed) {
    TrainingClock clock = new TrainingClock(seconds);
    TrainingSettings settings =
        TrainingSettings.seeded(seed)
            .withBackend("simd")
            .withSteps(1_000_000)
            .withOption("edit-limit", EDIT_LIMIT)
            .withMonitor(clock);
    return new RetrievalTraining(type, training, clock.excluding(relevance()), settings);
  }

  /** Ranks the whole corpus by the sorted distance, as the index re-ranks its candidates. */
  Result score(RetrievalTraining trained, Answers answers) {
    Function<Graph, VectorSet> embedder = trained.embedder();
    List<VectorSet> sample = training.stream().limit(300).map(embedder).toList();
    Quantiser quantiser = Quantiser.nonNegative(sample.get(0).dimension(), sample);
    double start = TrainingClock.cpuSeconds();
    List<SortedCoordinates> items = corpus.stream().map(embedder).map(quantiser::sort).toList();
    double perSecond = corpus.size() / (TrainingClock.cpuSeconds() - start);
    double quality =
        Arrays.stream(answers.answerable())
            .mapToDouble(
                query ->
                    quality(
                        quantiser.sort(embedder.apply(queries.get(query))),
                        items,
                        answers.grades[query]))
            .average()
            .orElse(Double.NaN);
    return new Result(quality, perSecond, trained.steps());
  }

  private double quality(SortedCoordinates query, List<SortedCoordinates> items, int[] grades) {
    CoordinateCost cost = relevance().cost();
    double[] distances = items.stream().mapToDouble(item -> query.distanceTo(item, cost)).toArray();
    JudgedRanking ranking =
        new JudgedRanking(RelevantItems.graded(Arrays.stream(grades).boxed().toList()));
    IntStream.range(0, distances.length)
        .boxed()
        .sorted(Comparator.comparingDouble(item -> distances[item]))
        .forEach(item -> ranking.add(grades[item], 1));
    return kind == Task.Kind.EDIT ? ranking.ndcg(NDCG_DEPTH) : ranking.averagePrecision();
  }
}
