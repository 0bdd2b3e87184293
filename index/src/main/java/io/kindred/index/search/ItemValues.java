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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Gives an item's metadata, with the computed properties that a request names. Thread-safe. */
final class ItemValues {
  static final ItemValues STORED = new ItemValues(Map.of());

  private final Map<String, Property> computed;

  private ItemValues(Map<String, Property> computed) {
    this.computed = computed;
  }

  /** Refuses a name that is neither any item's nor a property's. */
  static ItemValues of(List<String> names, Snapshot snapshot) throws IOException {
    if (names.isEmpty()) {
      return STORED;
    }
    boolean graphs = snapshot.manifest().kind() == Kind.GRAPHS;
    List<String> known = MetadataFields.names(snapshot);
    Map<String, Property> computed = new LinkedHashMap<>();
    for (String name : names) {
      MetadataFields.resolve(name, known, graphs)
          .ifPresent(property -> computed.put(MetadataFields.key(name), property));
    }
    return new ItemValues(computed);
  }

  Metadata metadata(Details details, ItemReader items, int doc) throws IOException {
    return details.merged().with(properties(items, doc));
  }

  Metadata properties(ItemReader items, int doc) throws IOException {
    if (computed.isEmpty()) {
      return Metadata.EMPTY;
    }
    BytesRef stored = items.payload(doc);
    MoleculeFacts facts =
        new MoleculeFacts().load(new PackedGraph().load(stored.bytes, stored.offset));
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    computed.forEach((name, property) -> values.put(name, property.of(facts)));
    return Metadata.of(values);
  }
}
