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
      int order = precision(query).compareTo(precision(hit));
      boolean outdone =
          order > 0
              ? hasNearerSource(found, hit, sketches)
              : order < 0 && isNearerToRival(hit, sketches);
      settled.add(outdone ? new Found<>(found.place, found.kinship.outdone()) : found);
    }
    return settled;
  }

  /** For a quantised query: whether its nearest copy is a different model from this hit. */
  private boolean hasNearerSource(
      Found<T> found, ModelSketch hit, IOFunction<T, ModelSketch> sketches) throws IOException {
    for (Rival<T> rival : rivals) {
      if (rival.verdict == Verdict.COPY && rival.score > found.kinship.score()) {
        ModelSketch other = sketches.apply(rival.place);
        if (precision(other).compareTo(precision(query)) < 0) {
          return Lineage.compare(hit, other).verdict() == Verdict.RELATED;
        }
      }
    }
    return false;
  }

  /** For a quantised hit: whether it is a nearer copy of one of the query's relatives. */
  private boolean isNearerToRival(ModelSketch hit, IOFunction<T, ModelSketch> sketches)
      throws IOException {
    double toQuery = Lineage.compare(hit, query).score();
    for (Rival<T> rival :
        rivals.stream().filter(r -> r.verdict == Verdict.RELATED).limit(RIVALS).toList()) {
      Kinship other = Lineage.compare(hit, sketches.apply(rival.place));
      if (other.verdict() == Verdict.COPY && other.score() > toQuery) {
        return true;
      }
    }
    return false;
  }

  private static Precision precision(ModelSketch model) {
    return model.inventory().map(Inventory::usualPrecision).orElse(Precision.FEWER_BITS);
  }
}
