package io.kindred.eval.experiment.graphhash.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.lucene.util.NumericUtils;

/**
 * Scores retrievers on one split. Each query ranks the whole corpus once, and a retriever's hits
 * keep that order; their re-ranking is charged as their share of the scan's time.
 */
final class Reranking {
  private record Ranked(
      Embedded query, Tally.Answer answer, int[] order, long embedding, long scan) {}

  private final Dataset data;
  private final List<Ranked> queries = new ArrayList<>();

  Reranking(EmbeddedCorpus corpus, List<Dataset.Judged> split, EmbeddedCorpus.Distance distance) {
    data = corpus.data();
    // Common classes are drawn first, and ties must not favour them.
    List<Integer> ties =
        new ArrayList<>(IntStream.range(0, corpus.graphs().size()).boxed().toList());
    Collections.shuffle(ties, new Random(0));
    for (Dataset.Judged judged : split) {
      long start = Tally.now();
      Embedded query = Embedded.of(judged.graph(), corpus.encoder());
      long embedded = Tally.now();
      long[] keys = new long[ties.size()];
      for (int i = 0; i < keys.length; i++) {
        float value = (float) distance.between(query, corpus.graphs().get(ties.get(i)));
        keys[i] = ((long) NumericUtils.floatToSortableInt(value) << Integer.SIZE) | i;
      }
      Arrays.sort(keys);
      int[] order = Arrays.stream(keys).mapToInt(key -> ties.get((int) key)).toArray();
      long scan = Tally.now() - embedded;
      queries.add(new Ranked(query, Tally.Answer.of(judged, data), order, embedded - start, scan));
    }
  }

  /** The retriever at each position of its dial, and then the scan. */
  List<Curve.Point> points(Retriever retriever) {
    List<Curve.Point> points = new ArrayList<>();
    for (int setting : retriever.settings()) {
      points.add(point(Integer.toString(setting), query -> retriever.retrieve(query, setting)));
    }
    points.add(scan());
    return points;
  }

  double area(Retriever retriever) {
    return new Curve("", "", points(retriever)).area();
  }

  Curve.Point scan() {
    BitSet all = new BitSet();
    all.set(0, data.distinct().size());
    return point("scan", query -> all);
  }

  private Curve.Point point(String setting, Function<Embedded, BitSet> lookUp) {
    Tally tally = new Tally(data);
    for (Ranked ranked : queries) {
      long start = Tally.now();
      BitSet taken = lookUp.apply(ranked.query);
      long lookedUp = Tally.now() - start;
      double reranked = (double) ranked.scan * taken.cardinality() / ranked.order.length;
      tally.add(ranked.answer, ranked.order, taken, ranked.embedding + lookedUp + reranked);
    }
    return tally.mean(setting);
  }
}
