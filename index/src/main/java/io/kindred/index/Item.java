package io.kindred.index;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.Graph;
import java.util.Optional;

/**
 * An item of a collection.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface Item {
  String id();

  /** The graph; empty for a model. */
  Optional<Graph> graph();

  /** A molecule's isomeric SMILES: as it was given, or else written from its graph. */
  Optional<String> smiles();

  /** Where a model's file was when it was indexed. */
  Optional<String> path();

  Metadata metadata();
}
