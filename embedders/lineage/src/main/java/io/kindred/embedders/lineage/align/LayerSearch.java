package io.kindred.embedders.lineage.align;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The search for the partner of one of the query's layers. It keeps the best match so far. */
final class LayerSearch {
  /** Alignments that promise less are neither refined nor weighed. */
  private static final double PROMISING = 0.12;

  private static final int FEWEST_CELLS = 8;
  private static final int MAPS_PER_ROUND = 6;

  private final List<Pair> pairs;
  private final boolean inPlaceOnly;
  private final int[] mapsSeen;
  private final boolean[] searched;
  private @Nullable LayerMatch best;
  private @Nullable Alignment bestUnweighed;
  private int bestPair;

  LayerSearch(List<Pair> pairs, boolean inPlaceOnly) {
    this.pairs = pairs;
    this.inPlaceOnly = inPlaceOnly;
    mapsSeen = new int[pairs.size()];
    searched = new boolean[pairs.size()];
  }

  /** Tries every partner with its neurons where they are, which takes one pass over the values. */
  void tryInPlace() {
    Alignment closest = null;
    int closestPair = 0;
    for (int i = 0; i < pairs.size() && (closest == null || closest.cosine() < 0.9); i++) {
      Pair pair = pairs.get(i);
      if (!pair.sameRows() && !pair.sameColumns()) {
        continue;
      }
      NeuronPairs rows = pair.rowsInPlace();
      NeuronPairs columns = pair.columnsInPlace();
      if (rows.size() * columns.size() * pair.taps() >= FEWEST_CELLS) {
        Alignment alignment = Alignment.of(pair, rows, columns, columns);
        if (closest == null || strength(alignment) > strength(closest)) {
          closest = alignment;
          closestPair = i;
        }
      }
    }
    if (closest != null) {
      offer(closest, closestPair);
    }
  }

  private static double strength(Alignment alignment) {
    return alignment.cosine() * Math.sqrt(alignment.cells());
  }

  /**
   * Searches the likeliest partners, skipping what earlier calls tried.
   *
   * @param maps what other layers have shown, oldest first; it may only grow
   */
  void tryAligned(int partners, List<NeuronMap> maps) {
    if (inPlaceOnly) {
      return;
    }
    for (int i = 0; i < Math.min(partners, pairs.size()) && !found(); i++) {
      search(i, maps);
    }
    if (found()) {
      // A match may still be improved, as when only some of the neurons were moved.
      search(bestPair, maps);
    }
  }

  private void search(int index, List<NeuronMap> maps) {
    Pair pair = pairs.get(index);
    int tried = 0;
    for (int m = maps.size() - 1; m >= mapsSeen[index] && tried < MAPS_PER_ROUND; m--) {
      for (Pair turned : List.of(pair, pair.transpose())) {
        for (NeuronPairs columns : maps.get(m).columnLinks(turned)) {
          tried++;
          startFrom(turned, columns, index);
        }
      }
    }
    mapsSeen[index] = maps.size();
    if (searched[index]) {
      return;
    }
    searched[index] = true;
    for (Pair turned : List.of(pair, pair.transpose())) {
      if (turned.sameColumns()) {
        startFrom(turned, turned.columnsInPlace(), index);
      }
    }
    if (pair.sameShape() && !perfect()) {
      NeuronPairs rows = pair.rowsInPlace();
      NeuronPairs columns = pair.columnsInPlace();
      if (rows.size() * columns.size() * pair.taps() >= FEWEST_CELLS) {
        pursue(NeuronMatcher.withBestSigns(pair, rows, columns), columns, index);
      }
      if (!perfect()) {
        pursue(BlindStart.align(pair), columns, index);
      }
    }
  }

  private void startFrom(Pair pair, NeuronPairs columns, int index) {
    if (!perfect() && columns.size() * pair.taps() >= 2) {
      pursue(NeuronMatcher.fromColumns(pair, columns), columns, index);
    }
  }

  private void pursue(Alignment start, NeuronPairs givenColumns, int index) {
    offer(start, index);
    if (start.promise() >= PROMISING / 2 && !perfect()) {
      offer(NeuronMatcher.refine(start, givenColumns), index);
    }
  }

  private void offer(Alignment alignment, int index) {
    if (alignment.promise() < PROMISING) {
      if (bestUnweighed == null || alignment.cosine() > bestUnweighed.cosine()) {
        bestUnweighed = alignment;
      }
    } else if (best == null || !best.repeats(alignment)) {
      LayerMatch match = new LayerMatch(alignment);
      if (best == null || match.beats(best)) {
        best = match;
        bestPair = index;
      }
    }
  }

  boolean found() {
    return best != null && best.telling();
  }

  private boolean perfect() {
    return best != null && best.perfect();
  }

  /** The best match that was worth weighing. */
  Optional<LayerMatch> lead() {
    return Optional.ofNullable(best);
  }

  /** The best match, however poor; none if no layer has a fitting shape. */
  Optional<LayerMatch> result() {
    return lead().or(() -> Optional.ofNullable(bestUnweighed).map(LayerMatch::new));
  }
}
