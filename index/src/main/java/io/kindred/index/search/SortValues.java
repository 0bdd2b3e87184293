package io.kindred.index.search;

import io.kindred.index.Kind;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.molecule.MoleculeFacts;
import io.kindred.index.molecule.Property;
import io.kindred.index.store.Details;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Gives an item's metadata, with the computed property by which a search sorts, if it does. */
final class SortValues {
  static final SortValues STORED = new SortValues("", null);

  private final String name;
  private final @Nullable Property computed;

  private SortValues(String name, @Nullable Property computed) {
    this.name = name;
    this.computed = computed;
  }

  /** Refuses a name that is neither any item's nor a property's. */
  static SortValues of(SearchOptions.@Nullable Sort sort, Snapshot snapshot) throws IOException {
    if (sort == null) {
      return STORED;
    }
    boolean graphs = snapshot.manifest().kind() == Kind.GRAPHS;
    return new SortValues(
        MetadataFields.key(sort.name()),
        MetadataFields.resolve(sort.name(), MetadataFields.names(snapshot), graphs).orElse(null));
  }

  Metadata metadata(Details details, ItemReader items, int doc) throws IOException {
    if (computed == null) {
      return details.merged();
    }
    BytesRef stored = items.payload(doc);
    Object value =
        computed.of(new MoleculeFacts().load(new PackedGraph().load(stored.bytes, stored.offset)));
    return value == null
        ? details.merged()
        : details.merged().with(Metadata.of(Map.of(name, value)));
  }
}
