package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.Locale;

/** The question that a search asks. Later releases may add modes. */
@PublicApi
public enum Mode {
  /** Graphs that contain the query, smallest first. Exact. */
  CONTAINS,
  /** Graphs that the query contains, largest first. Exact. */
  INSIDE,
  /** The nearest graphs by edit distance. Exact. */
  EDIT,
  /** The nearest items by an encoder. Approximate. */
  SIMILAR,
  /** Models that share an origin with the query, verified by aligning their weights. */
  LINEAGE,
  /** ONNX models with the nearest graph of operations, whatever their weights. Approximate. */
  ARCHITECTURE,
  /** The nearest graphs by the Tanimoto similarity of circular fingerprints of radius 2. Exact. */
  TANIMOTO,
  /** Graphs that are the query under another numbering; molecules, in every respect. Exact. */
  SAME;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
