package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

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

  /** A tensor in which the query departs from the hit. */
  @PublicApi
  interface Difference {
    /** One of unread, added, dropped, repeated, replaced, pruned, changed and unchecked. */
    String kind();

    /** Empty if only the hit has it. */
    Optional<String> queryTensor();

    /** Empty if only the query has it. */
    Optional<String> hitTensor();

    /** The cosine of the two; 0 if they were not compared, or have nothing in common. */
    double similarity();
  }

  Verdict verdict();

  /** From 0 to 1; higher is closer. */
  double score();

  /** The verdict in a sentence. */
  String explanation();

  List<Layer> layers();

  /** What keeps a relative from being a copy: up to 200 tensors, the gravest first. */
  List<Difference> differences();

  /** The share of the query's values that the verdict rests on. */
  double queryCoverage();

  /** The share of the hit's values that the verdict rests on. */
  double hitCoverage();

  /**
   * False if no comparison was possible. The verdict is then unrelated, and the explanation says
   * why.
   */
  boolean comparable();
}
