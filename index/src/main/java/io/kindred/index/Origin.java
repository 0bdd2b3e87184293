package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a model was made from, as far as a collection shows.
 *
 * <p>Only Kindred implements these interfaces, and later releases may add methods.
 */
@PublicApi
public interface Origin {
  /** A parent or a descendant. */
  @PublicApi
  interface Relative {
    String id();

    /** The parent's weight in the child: 1, unless the child is a merge or holds an adapter. */
    double share();

    /** Whether the weights show which of the two came first. */
    boolean directed();

    String evidence();
  }

  /** A base that the model's own files name. */
  @PublicApi
  interface Claim {
    /** What the weights say to a claim. */
    @PublicApi
    enum Status {
      /** The named model is kin, or the adapter fits it. */
      CONSISTENT,
      /** The named model is a stranger or a descendant, or the adapter does not fit it. */
      CONTRADICTED,
      /** The collection has no model of that name, or the two cannot be compared. */
      UNCHECKED;

      @Override
      public String toString() {
        return name().toLowerCase(Locale.ROOT);
      }
    }

    /** The name as the files give it. */
    String name();

    /** The item that it was taken to mean. */
    Optional<String> id();

    Status status();

    String evidence();
  }

  /** The likeliest parent, or those of a merge with the largest share first; none without kin. */
  List<Relative> parents();

  /**
   * The items that were evidently made from the model; for an adapter, those it was merged into.
   */
  List<Relative> descendants();

  /** The items with the model's very values, other than itself. */
  List<String> identical();

  /** For an adapter, the full models whose matrices it fits. */
  List<String> fits();

  /** A merge's card may name several. */
  List<Claim> statedBases();

  /** False if time ran out, so that a parent may have been missed. */
  boolean complete();

  List<String> warnings();
}
