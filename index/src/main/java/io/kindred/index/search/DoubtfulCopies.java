package io.kindred.index.search;

import io.kindred.embedders.lineage.Kinship;
import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.embedders.lineage.sketch.Precision;
import io.kindred.embedders.lineage.trace.Inventory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.util.IOFunction;

/**
 * Settles the copies that rest on the tolerance of a coarse quantisation, which can hide a
 * fine-tune. A quantised model has one source, so it is no copy of a model if a different one is
 * nearer. Thread-safe.
 *
 * @param <T> where a hit is stored
 */
final class DoubtfulCopies<T> {
  /** The nearest hits among which a better source is sought. */
  private static final int RIVALS = 8;

  record Found<T>(T place, Kinship kinship) {}

  private record Rival<T>(T place, Verdict verdict, double score) {}

  private final ModelSketch query;
  private final List<Found<T>> doubtful = new ArrayList<>();
  private final List<Rival<T>> rivals = new ArrayList<>();

  DoubtfulCopies(ModelSketch query) {
    this.query = query;
  }

  /** Notes a hit, and returns whether its verdict must wait for {@link #settle}. */
  synchronized boolean holdsBack(T place, Kinship kinship) {
    rivals.add(new Rival<>(place, kinship.verdict(), kinship.score()));
    return kinship.isDoubtfulCopy() && doubtful.add(new Found<>(place, kinship));
  }

  /** The hits that were held back, with their final verdicts. */
  synchronized List<Found<T>> settle(IOFunction<T, ModelSketch> sketches) throws IOException {
    if (doubtful.isEmpty()) {
      return List.of();
    }
    rivals.sort(Comparator.comparingDouble(rival -> -rival.score));
    List<Found<T>> settled = new ArrayList<>();
    for (Found<T> found : doubtful) {
      ModelSketch hit = sketches.apply(found.place);
      boolean outdone =
          precision(query).compareTo(precision(hit)) < 0
              ? hasNearerSource(hit, query, Lineage.compare(hit, query), sketches)
              : differsFromSource(found, hit, sketches);
      settled.add(outdone ? new Found<>(found.place, found.kinship.outdone()) : found);
    }
    return settled;
  }

  /** For a quantised query: whether this hit is no copy of the query's nearest finer copy. */
  private boolean differsFromSource(
      Found<T> found, ModelSketch hit, IOFunction<T, ModelSketch> sketches) throws IOException {
    for (Rival<T> rival : rivals) {
      if (rival.verdict == Verdict.COPY && rival.score > found.kinship.score()) {
        ModelSketch source = sketches.apply(rival.place);
        if (precision(source).compareTo(precision(query)) < 0) {
          Kinship kinship = Lineage.compare(hit, source);
          return kinship.verdict() == Verdict.RELATED
              || (kinship.isDoubtfulCopy() && hasNearerSource(hit, source, kinship, sketches));
        }
      }
    }
    return false;
  }

  /** For a quantised hit: whether it is a nearer copy of a finer relative of its seeming source. */
  private boolean hasNearerSource(
      ModelSketch hit, ModelSketch source, Kinship toSource, IOFunction<T, ModelSketch> sketches)
      throws IOException {
    int tried = 0;
    for (int i = 0; i < rivals.size() && tried < RIVALS; i++) {
      ModelSketch rival = sketches.apply(rivals.get(i).place);
      if (precision(rival).compareTo(precision(hit)) < 0) {
        tried++;
        Kinship toRival = Lineage.compare(hit, rival);
        if (toRival.verdict() == Verdict.COPY
            && toRival.score() > toSource.score()
            && Lineage.compare(source, rival).verdict() == Verdict.RELATED) {
          return true;
        }
      }
    }
    return false;
  }

  private static Precision precision(ModelSketch model) {
    return model.inventory().map(Inventory::usualPrecision).orElse(Precision.FEWER_BITS);
  }
}
