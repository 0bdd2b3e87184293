package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.List;
import java.util.Locale;

/**
 * How two models are related.
 *
 * <p>Only Kindred implements these interfaces, and later releases may add methods.
 */
@PublicApi
public interface Relation {
  /** The conclusion. */
  @PublicApi
  enum Verdict {
    /** The same values, in any format. */
    IDENTICAL,
    /** The same up to order, scale, sign or precision. */
    COPY,
    /** A common origin, which may be only a shared random seed. */
    RELATED,
    UNRELATED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The evidence of one pair of layers. */
  @PublicApi
  interface Layer {
    String queryTensor();

    String hitTensor();

    /** The query tensor's rows, columns and kernel positions, such as {@code 64x32x9}. */
    String shape();

    /** Whether the pair counts as evidence of a common origin. */
    boolean matched();

    /** The similarity of the two after alignment, up to 1. */
    double similarity();

    /** What unrelated layers of this shape reach. */
    double chance();

    /** The changes that alignment undid, such as a permutation. */
    List<String> undone();
  }

  Verdict verdict();

  /** From 0 to 1; higher is closer. */
  double score();

  /** The verdict in a sentence. */
  String explanation();

  List<Layer> layers();
}
