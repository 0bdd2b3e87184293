package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.graphhash.GraphSamples;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws a case's corpus and queries from its source, and labels them exactly. */
final class Generator {
  /** As many as {@code kindred index} trains on. */
  private static final int SAMPLE = 10_000;

  /** The corpus graphs on which a query's share of relevant graphs is estimated. */
  private static final int PILOT_GRAPHS = 300;

  private static final int PILOT_QUERIES = 60;
  private static final int DRAWS_PER_QUERY = 100;
  private static final int HELD_OUT_PARTS = 5;

  /** Containment queries are kept between these shares, for a mean near the paper's 12%. */
  private static final double RAREST_CONTAINED = 0.03;

  private static final double COMMONEST_CONTAINED = 0.3;

  /** The middle of the paper's shares for edit distance. */
  private static final double EDIT_SHARE = 0.06;

  /** Each query's relevant classes, as the words of a bit set. */
  record Labels(long[][] relevant, long undecided) {}

  private final CaseRun run;
  private final RelevanceRule criterion;
  private final Relevance exact;
  private final IsomorphismClasses corpus = new IsomorphismClasses();
  private final List<Graph> sample = new ArrayList<>();

  private Generator(CaseRun run) {
    this.run = run;
    criterion = run.spec.criterion();
    exact = criterion.exact();
  }

  static Dataset generate(CaseRun run) throws IOException {
    return new Generator(run).generate();
  }

  private Dataset generate() throws IOException {
    Random random = run.random();
    List<Graph> sources =
        GraphSamples.shuffled(run.source, random).stream().map(GraphSamples::unlabelled).toList();
    int[] copies = drawCorpus(sources, random);
    IsomorphismClasses candidates = new IsomorphismClasses();
    int draws = DRAWS_PER_QUERY * run.spec.queries();
    GraphSamples.pieces(sources, draws, criterion.querySize(), random).forEach(candidates::add);
    int threshold = criterion == RelevanceRule.CONTAINS ? 0 : editThreshold(candidates.graphs());
    List<Graph> queries =
        candidates.graphs().stream()
            .filter(query -> suits(pilotShare(query, threshold)))
            .limit(run.spec.queries())
            .collect(Collectors.toCollection(ArrayList::new));
    if (queries.size() < HELD_OUT_PARTS) {
      throw new InputException(run.source.toString(), "its graphs give too few different queries");
    }
    Collections.shuffle(queries, random);
    int held = queries.size() / HELD_OUT_PARTS;
    Labels labels = run.resume("labels", Labels.class, () -> label(queries, 2 * held, threshold));
    List<Dataset.Judged> judged =
        IntStream.range(0, queries.size())
            .mapToObj(q -> new Dataset.Judged(queries.get(q), BitSet.valueOf(labels.relevant[q])))
            .toList();
    Dataset.Splits splits =
        new Dataset.Splits(
            judged.subList(2 * held, judged.size()),
            judged.subList(held, 2 * held),
            judged.subList(0, held));
    return new Dataset(corpus.graphs(), copies, sample, splits, threshold, labels.undecided);
  }

  /** Fills the corpus and the sample, and returns each class's copies. */
  private int[] drawCorpus(List<Graph> sources, Random random) {
    int[] copies = new int[run.spec.graphs()];
    for (Graph piece :
        GraphSamples.pieces(sources, copies.length, criterion.corpusSize(), random)) {
      int number = corpus.add(piece);
      copies[number]++;
      if (sample.size() < SAMPLE) {
        sample.add(corpus.graphs().get(number));
      }
    }
    return Arrays.copyOf(copies, corpus.graphs().size());
  }

  /** The whole threshold whose share of relevant pairs is nearest to the paper's. */
  private int editThreshold(List<Graph> candidates) {
    // Spread over the queries to be, as the first drawn are the commoner shapes.
    int wanted = Math.min(run.spec.queries(), candidates.size());
    List<Graph> pilot =
        IntStream.range(0, PILOT_QUERIES)
            .mapToObj(i -> candidates.get(i * wanted / PILOT_QUERIES))
            .toList();
    double below = 0;
    for (int threshold = 1; ; threshold++) {
      int limit = threshold;
      double share = pilot.stream().mapToDouble(q -> pilotShare(q, limit)).average().orElseThrow();
      if (share >= EDIT_SHARE) {
        return share - EDIT_SHARE <= EDIT_SHARE - below ? threshold : threshold - 1;
      }
      below = share;
    }
  }

  private double pilotShare(Graph query, int threshold) {
    List<Graph> pilot = sample.subList(0, Math.min(PILOT_GRAPHS, sample.size()));
    double[] distances = exact.distances(query, pilot, threshold);
    return (double) Arrays.stream(distances).filter(d -> d <= threshold).count() / pilot.size();
  }

  private boolean suits(double share) {
    return criterion == RelevanceRule.CONTAINS
        ? share >= RAREST_CONTAINED && share <= COMMONEST_CONTAINED
        : share > 0;
  }

  /** Labels the first queries against the corpus, and the others against the sample's classes. */
  private Labels label(List<Graph> queries, int heldOut, int threshold) {
    List<Graph> sampled = corpus.graphs().subList(0, new HashSet<>(sample).size());
    long[][] relevant = new long[queries.size()][];
    long undecided = 0;
    for (int query = 0; query < relevant.length; query++) {
      run.progress("labelling", query, relevant.length);
      double[] distances =
          exact.distances(
              queries.get(query), query < heldOut ? corpus.graphs() : sampled, threshold);
      BitSet hits = new BitSet();
      IntStream.range(0, distances.length)
          .filter(i -> distances[i] <= threshold)
          .forEach(hits::set);
      relevant[query] = hits.toLongArray();
      undecided += Arrays.stream(distances).filter(Double::isNaN).count();
    }
    return new Labels(relevant, undecided);
  }
}
