package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.List;

/**
 * One step from the query to a hit.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface Edit {
  EditCosts.Operation operation();

  /** The query's node, or its edge's source and target; empty for an insertion. */
  List<Integer> queryNodes();

  /** The hit's node, or its edge's source and target; empty for a deletion. */
  List<Integer> hitNodes();

  /** The names of the {@link #queryNodes}; empty if the query's nodes have none. */
  List<String> queryNames();

  /** The names of the {@link #hitNodes}; empty if the hit's nodes have none. */
  List<String> hitNames();

  /** The label in the query; empty for an insertion. */
  String from();

  /** The label in the hit; empty for a deletion. */
  String to();

  double cost();
}
