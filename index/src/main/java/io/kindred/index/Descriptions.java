package io.kindred.index;

import io.kindred.index.filter.MetadataFields;
import io.kindred.index.store.Details;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Describes what is stored in the API's terms. */
final class Descriptions {
  private record StoredItem(
      String id,
      Optional<Graph> graph,
      Optional<String> smiles,
      Optional<String> path,
      Metadata metadata)
      implements Item {}

  private record StoredEncoder(
      String name, String architecture, String task, boolean trained, Metadata provenance)
      implements CollectionInfo.EncoderInfo {}

  private record StoredCollection(
      Kind kind,
      long items,
      long bytes,
      int format,
      boolean hnsw,
      List<EncoderInfo> encoders,
      List<String> metadataNames)
      implements CollectionInfo {}

  private Descriptions() {}

  static Optional<Item> item(String id, Snapshot snapshot) throws IOException {
    Snapshot.Address address = snapshot.find(id).orElse(null);
    if (address == null) {
      return Optional.empty();
    }
    ItemReader items = address.segment().items();
    Details details = items.details(address.doc());
    Optional<String> origin = Optional.of(details.origin()).filter(text -> !text.isEmpty());
    if (snapshot.manifest().kind() == Kind.MODELS) {
      return Optional.of(
          new StoredItem(id, Optional.empty(), Optional.empty(), origin, details.merged()));
    }
    Optional<Graph> graph = Optional.of(items.graph(address.doc()));
    return Optional.of(new StoredItem(id, graph, origin, Optional.empty(), details.merged()));
  }

  static CollectionInfo collection(Snapshot snapshot) throws IOException {
    List<CollectionInfo.EncoderInfo> encoders = new ArrayList<>();
    for (EncoderEntry entry : snapshot.manifest().encoders()) {

      encoders.add(
          new StoredEncoder(
              entry.name(),
              entry.architecture(),
              entry.task().toString(),
              entry.isTrained(),
              snapshot.load(entry).provenance()));
    }
    return new StoredCollection(
        snapshot.manifest().kind(),
        snapshot.size(),
        snapshot.bytes(),
        Manifest.FORMAT,
        snapshot.manifest().hnsw(),
        List.copyOf(encoders),
        MetadataFields.names(snapshot));
  }
}
