package io.kindred.embedders.mvprobe;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * One view of a matrix X: a chain of products with X and its transpose in turn, applied to probes.
 * No Gram matrix is ever formed.
 */
enum ProbeBranch {
  /** {@code X U}. */
  ROW("row", 1, true),
  /** {@code X' V}. */
  COLUMN("column", 1, false),
  /** {@code X X' W}. */
  ROW_KERNEL("row2", 2, true),
  /** {@code X' X Z}. */
  COLUMN_KERNEL("column2", 2, false),
  ROW_THIRD("row3", 3, true),
  COLUMN_THIRD("column3", 3, false),
  ROW_FOURTH("row4", 4, true),
  COLUMN_FOURTH("column4", 4, false);

  /** Its name in options and files. */
  final String label;

  /** The number of products. */
  final int order;

  private final boolean endsInRows;

  ProbeBranch(String label, int order, boolean endsInRows) {
    this.label = label;
    this.order = order;
    this.endsInRows = endsInRows;
  }

  static ProbeBranch labelled(String label) {
    String known =
        Arrays.stream(values()).map(each -> each.label).collect(Collectors.joining(", "));
    return Arrays.stream(values())
        .filter(branch -> branch.label.equals(label))
        .findFirst()
        .orElseThrow(
            () -> new KindredException("there is no branch '" + label + "'; choose from " + known));
  }

  int probeLength(ProbedLayer layer) {
    return startsWithMatrix() ? layer.columns() : layer.rows();
  }

  int responseLength(ProbedLayer layer) {
    return endsInRows ? layer.rows() : layer.columns();
  }

  /** From probes {@code [probeLength, r]} to responses {@code [batch, responseLength, r]}. */
  Tensor respond(MatrixBatch matrices, Tensor probes) {
    Tensor response = probes;
    boolean upright = startsWithMatrix();
    for (int product = 0; product < order; product++) {
      response = upright ? matrices.times(response) : matrices.transposedTimes(response);
      upright = !upright;
    }
    return response;
  }

  private boolean startsWithMatrix() {
    return endsInRows == (order % 2 == 1);
  }
}
