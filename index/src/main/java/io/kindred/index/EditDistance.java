package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.List;

/**
 * The edit distance of two graphs as far as it is known.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface EditDistance {
  /** The cost of the {@link #edits}; the least possible if it {@link #isExact is exact}. */
  double distance();

  double lowerBound();

  /** False if time ran out before the bounds met. */
  boolean isExact();

  /** The second graph's node for each node of the first, or -1 for none. */
  List<Integer> mapping();

  /** The names of the {@link #mapping}'s nodes, as in {@link Hit#names}. */
  List<String> names();

  /** The steps from the first graph to the second. */
  List<Edit> edits();
}
