package io.kindred.index.search;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.index.smarts.SmartsQuery;
import io.kindred.index.store.EncoderEntry;
import io.kindred.storage.graph.Graph;
import java.util.function.Function;
import java.util.function.Supplier;

/** A query once it is read. */
public sealed interface ResolvedQuery {
  /** A graph. */
  record OfGraph(Graph graph) implements ResolvedQuery {}

  /** A SMARTS pattern. */
  record OfPattern(SmartsQuery pattern) implements ResolvedQuery {}

  /**
   * A model.
   *
   * @param encoding embeds it with one of the collection's encoders
   * @param family compares it without an encoder
   */
  record OfModel(
      Supplier<ModelSketch> sketch,
      Function<EncoderEntry, SortedCoordinates> encoding,
      Supplier<FamilyQuery> family)
      implements ResolvedQuery {}
}
