package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.Encoder;
import io.kindred.eval.experiment.graphhash.HashedCorpus;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** An index of a corpus's classes, with one dial that trades recall for work. */
interface Retriever {
  /** The dial's positions. */
  List<Integer> settings();

  /** The classes to re-rank. */
  BitSet retrieve(Embedded query, int setting);

  /** Takes each class with a probability; the dial is in percent. */
  static Retriever atRandom(int classes, Random random) {
    return new Dialled(
        List.of(1, 2, 5, 10, 20, 35, 50, 75),
        (query, percent) -> {
          BitSet taken = new BitSet();
          IntStream.range(0, classes)
              .filter(i -> random.nextInt(100) < percent)
              .forEach(taken::set);
          return taken;
        });
  }

  /** Takes the classes that share most buckets, as {@code --approximate} does; in thousandths. */
  static Retriever byCollisions(List<Embedded> corpus, Encoder.Ranking ranking) {
    HashedCorpus hashed =
        new HashedCorpus(corpus.stream().map(Embedded::coordinates).toList(), ranking);
    return new Dialled(
        List.of(5, 10, 20, 35, 50, 75, 100, 150, 200, 300, 400, 600, 800),
        (query, thousandths) -> {
          int budget = corpus.size() * thousandths / 1000;
          int[] places = hashed.candidates(query.coordinates()).places();
          BitSet taken = new BitSet();
          IntStream.range(0, places.length).filter(i -> places[i] < budget).forEach(taken::set);
          return taken;
        });
  }

  /** A retriever that is one function. */
  record Dialled(List<Integer> settings, BiFunction<Embedded, Integer, BitSet> lookUp)
      implements Retriever {
    @Override
    public BitSet retrieve(Embedded query, int setting) {
      return lookUp.apply(query, setting);
    }
  }
}
