package io.kindred.spark;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaPairRDD;

/**
 * Draws the graphs on which the driver trains the default encoder, whatever the number of shards.
 */
final class DriverSample {
  /** Kindred's own sampler thins these out further, to what training can hold. */
  private static final double WANTED_GRAPHS = 10_000;

  private static final double WANTED_BYTES = 32 << 20;

  private record Amount(long graphs, long bytes) implements Serializable {
    Amount plus(Amount other) {
      return new Amount(graphs + other.graphs, bytes + other.bytes);
    }
  }

  private DriverSample() {}

  /** The readable graphs of a seeded sample, in the run's order; all of a small run. */
  static List<Graph> draw(JavaPairRDD<ShuffleKey, Entry> entries) {
    JavaPairRDD<ShuffleKey, Entry.GraphEntry> graphs =
        entries
            .filter(pair -> pair._2() instanceof Entry.GraphEntry)
            .mapValues(entry -> (Entry.GraphEntry) entry);
    Amount all =
        graphs.map(pair -> new Amount(1, pair._2().bytes())).fold(new Amount(0, 0), Amount::plus);
    double share = Math.min(WANTED_GRAPHS / all.graphs, WANTED_BYTES / all.bytes);
    return graphs.filter(pair -> lot(pair._1()) < share).collect().stream()
        .sorted(Comparator.comparing(pair -> pair._1()))
        .flatMap(pair -> parse(pair._2()).stream())
        .toList();
  }

  private static double lot(ShuffleKey position) {
    return new SplittableRandom(((long) position.file() << 40) + position.number()).nextDouble();
  }

  private static Optional<Graph> parse(Entry.GraphEntry entry) {
    try {
      return Optional.of(entry.pending().parse().graph());
    } catch (InputException reportedByItsShard) {
      return Optional.empty();
    }
  }
}
