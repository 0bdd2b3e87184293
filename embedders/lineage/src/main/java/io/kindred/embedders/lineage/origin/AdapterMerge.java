package io.kindred.embedders.lineage.origin;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.lineage.ledger.AdapterFit;
import io.kindred.embedders.lineage.ledger.FoldTable;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * How much of an adapter's update lies in the difference between two full models.
 *
 * @param weight the multiple of the update that fits best
 * @param cosine between the update and the difference, in the matrices that it updates
 */
record AdapterMerge(double weight, double cosine) {
  private static final double DEVIATIONS = 6;

  /**
   * Choosing among all the matrices of a shape finds a cosine of this many deviations by chance.
   */
  private static final double DEVIATIONS_OF_A_CHOICE = 4;

  /**
   * Looks for the update in {@code merged - base}, both laid over the table's anchor.
   *
   * @param fit of the adapter to that anchor
   */
  static Optional<AdapterMerge> find(
      AdapterFit fit, FoldTable table, double[][] merged, double[][] base) {
    IdentityHashMap<Trace, Integer> places = new IdentityHashMap<>();
    table.anchors().forEach(anchor -> places.put(anchor, places.size()));
    Sums total = new Sums(0, 0, 0, 0);
    int found = 0;
    for (int u = 0; u < fit.updates().size(); u++) {
      Trace update = fit.updates().get(u);
      Sums best = null;
      for (Trace target : fit.targets().get(u)) {
        int at = requireNonNull(places.get(target));
        for (Trace turned : List.of(update, update.transpose())) {
          if (turned.rows() == target.rows()
              && target.taps() == 1
              && merged[at].length > 0
              && base[at].length > 0) {
            Sums sums = Sums.of(table.foldOf(turned, target), merged[at], base[at]);
            best = best == null || Math.abs(sums.cosine()) > Math.abs(best.cosine()) ? sums : best;
          }
        }
      }
      total = best == null ? total : total.plus(best);
      found += best == null ? 0 : 1;
    }
    double chosen =
        fit.named() == fit.updates().size() ? 0 : DEVIATIONS_OF_A_CHOICE * Math.sqrt(found);
    double weight = total.product / total.update;
    // Adapters trained alike are a little alike, so a faint trace counts only at full weight.
    boolean clear = total.cosine() >= 0.5 || Math.abs(weight - 1) <= 0.25;
    return clear && total.cosine() * Math.sqrt(total.cells) >= DEVIATIONS + chosen
        ? Optional.of(new AdapterMerge(weight, total.cosine()))
        : Optional.empty();
  }

  private record Sums(double product, double update, double change, int cells) {
    static Sums of(double[] update, double[] merged, double[] base) {
      double[] change = merged.clone();
      Matrices.add(change, base, -1);
      return new Sums(
          Matrices.dot(update, change),
          Matrices.dot(update, update),
          Matrices.dot(change, change),
          update.length);
    }

    Sums plus(Sums more) {
      return new Sums(
          product + more.product, update + more.update, change + more.change, cells + more.cells);
    }

    double cosine() {
      return product == 0 ? 0 : product / Math.sqrt(update * change);
    }
  }

  String evidence(String merged, String base) {
    return String.format(
        Locale.ROOT,
        "%s is %s plus %.2f times the adapter's update, at a cosine of %.3f",
        merged,
        base,
        weight,
        cosine);
  }
}
