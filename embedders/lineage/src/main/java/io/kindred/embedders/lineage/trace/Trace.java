package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.sketch.Precision;
import java.util.List;

/**
 * What a sketch keeps of one vector, matrix or kernel.
 *
 * @param rows 1 for a vector
 * @param taps the kernel positions, 1 for a matrix
 * @param dtype the stored type, which names the scheme of a packed weight
 * @param digest of every value; a transpose leaves it alone
 */
public record Trace(
    String name,
    Role role,
    long rows,
    long columns,
    int taps,
    String dtype,
    Precision precision,
    long digest,
    Fold fold,
    Patch patch,
    Side rowSide,
    Side columnSide) {
  /** What the values are to the model. */
  public enum Role {
    /** Learned values. */
    WEIGHT,
    /** The product of an adapter's factors. */
    UPDATE,
    /** A constant or a table that a formula fills. Strangers share it, and some formats omit it. */
    BUFFER,
    /** Whole numbers of unknown meaning, of which only the digest is kept. */
    OPAQUE
  }

  /** What is known of the neurons on one side, whatever was done to the other side. */
  public record Side(Angles angles, Extremes extremes) {
    static final Side BLANK = new Side(Angles.NONE, Extremes.NONE);
  }

  public long size() {
    return rows * columns * taps;
  }

  public boolean isVector() {
    return rows == 1 && taps == 1;
  }

  /** Whether more than the digest is kept. */
  public boolean hasFold() {
    return fold.cells().length > 0;
  }

  public boolean isLearned() {
    return role == Role.WEIGHT || role == Role.UPDATE;
  }

  /** The shorter side, the longer side and the taps: equal for a tensor and its transpose. */
  public List<Long> shapeClass() {
    return List.of(Math.min(rows, columns), Math.max(rows, columns), (long) taps);
  }

  public Trace transpose() {
    return new Trace(
        name,
        role,
        columns,
        rows,
        taps,
        dtype,
        precision,
        digest,
        fold.transpose(),
        patch.transpose(),
        columnSide,
        rowSide);
  }
}
