package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.trace.Grid;
import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The folds of several models' matrices, each laid over its counterpart in one of them. */
public final class FoldTable {
  private final List<Trace> anchors;
  private final Views views;

  /**
   * Starts a table.
   *
   * @param others every model that will be laid over the anchor
   */
  public FoldTable(Inventory anchor, List<Inventory> others) {
    anchors = anchor.matrices();
    views =
        new Views(
            Math.min(Inventory.commonPeriod(List.of(anchor)), Inventory.commonPeriod(others)));
  }

  /** The anchor's matrices. */
  public List<Trace> anchors() {
    return anchors;
  }

  /**
   * For each of the anchor's matrices, the model's counterpart in units of the anchor's norm. It is
   * empty where the model has none in place.
   */
  public double[][] foldsOf(Inventory model) {
    Books books =
        Books.inPlace(
            anchors, model.matrices(), views, link -> link.inPlace() && link.cosine() >= 0.3);
    IdentityHashMap<Trace, double[]> found = new IdentityHashMap<>();
    for (Link link : books.links()) {
      Trace anchor = link.query().get(0);
      if (link.inPlace()) {
        found.put(anchor, foldOf(link.facing(), anchor));
      } else if (link.query().size() == 1) {
        sumOfPieces(link.candidate(), anchor).ifPresent(sum -> found.put(anchor, sum));
      }
    }
    return anchors.stream()
        .map(anchor -> found.getOrDefault(anchor, new double[0]))
        .toArray(double[][]::new);
  }

  /** The fold of a tensor that lies as one of the anchor's matrices does, in that one's units. */
  public double[] foldOf(Trace trace, Trace anchor) {
    int period = views.periodOf(anchor);
    double[] fold = Grid.of(anchor, period, period).view(trace);
    double norm = views.of(anchor).norm();
    Arrays.setAll(fold, i -> norm == 0 ? 0 : fold[i] / norm);
    return fold;
  }

  /** The sum, unless the pieces are interleaved more finely than the folds are. */
  private Optional<double[]> sumOfPieces(List<Trace> pieces, Trace anchor) {
    double[] whole = foldOf(anchor, anchor);
    double[] sum = new double[whole.length];
    for (Trace piece : pieces) {
      Stream.of(piece, piece.transpose())
          .map(turned -> foldOf(turned, anchor))
          .max(Comparator.comparingDouble(fold -> Matrices.dot(fold, whole)))
          .ifPresent(fold -> Matrices.add(sum, fold, 1));
    }
    return Matrices.distance(sum, whole) < 0.5 ? Optional.of(sum) : Optional.empty();
  }
}
