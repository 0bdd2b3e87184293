package io.kindred.index;

import io.kindred.index.molecule.StoredSmiles;
import io.kindred.index.search.CollectionView;
import io.kindred.index.store.Details;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.PortableItem;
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
      boolean tanimoto,
      boolean inchiKeys,
      List<EncoderInfo> encoders,
      List<String> metadataNames)
      implements CollectionInfo {}

  private Descriptions() {}

  static Optional<Item> item(String id, CollectionView view) throws IOException {
    PortableItem item = view.item(id).orElse(null);
    if (item == null) {
      return Optional.empty();
    }
    Details details = item.details();
    Optional<String> origin = Optional.of(details.origin()).filter(text -> !text.isEmpty());
    if (view.manifest().kind() == Kind.MODELS) {
      return Optional.of(
          new StoredItem(id, Optional.empty(), Optional.empty(), origin, details.merged()));
    }
    Optional<Graph> graph = Optional.of(item.graph());
    Optional<String> smiles = StoredSmiles.of(details.origin(), graph::orElseThrow);
    return Optional.of(new StoredItem(id, graph, smiles, Optional.empty(), details.merged()));
  }

  static CollectionInfo collection(CollectionView view) throws IOException {
    List<CollectionInfo.EncoderInfo> encoders = new ArrayList<>();
    for (EncoderEntry entry : view.manifest().encoders()) {

      encoders.add(
          new StoredEncoder(
              entry.name(),
              entry.architecture(),
              entry.task().toString(),
              entry.isTrained(),
              view.load(entry).provenance()));
    }
    CollectionView.Census census = view.census();
    return new StoredCollection(
        view.manifest().kind(),
        census.items(),
        census.bytes(),
        view.manifest().format(),
        view.manifest().hnsw(),
        view.manifest().tanimoto(),
        view.manifest().inchiKeys(),
        List.copyOf(encoders),
        census.metadataNames());
  }
}
