package io.kindred.eval.collection;

import io.kindred.index.Query;
import io.kindred.storage.Metadata;

/**
 * A query to evaluate with.
 *
 * @param stored whether it is the collection's item of that id, which is then no hit of its own
 */
public record NamedQuery(String id, Query query, Metadata metadata, boolean stored) {
  boolean is(String item) {
    return stored && id.equals(item);
  }
}
