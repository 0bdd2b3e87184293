package io.kindred.index;

import io.kindred.index.molecule.StoredSmiles;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.Listing;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.PortableItem;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

  private record StoredPage(
      List<Item> items,
      long total,
      Optional<String> cursor,
      Map<String, List<FacetCount>> facets,
      List<String> warnings)
      implements ItemPage {}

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
      Map<String, String> reading,
      List<EncoderInfo> encoders,
      List<String> metadataNames)
      implements CollectionInfo {}

  private Descriptions() {}

  static Optional<Item> item(String id, CollectionView view) throws IOException {
    PortableItem item = view.itemAsWritten(id).orElse(null);
    return item == null
        ? Optional.empty()
        : Optional.of(describe(item, item.details().merged(), view));
  }

  private static Item describe(PortableItem item, Metadata shown, CollectionView view)
      throws IOException {
    String origin = item.details().origin();
    if (view.manifest().kind() == Kind.MODELS) {
      Optional<String> path = Optional.of(origin).filter(text -> !text.isEmpty());
      return new StoredItem(item.id(), Optional.empty(), Optional.empty(), path, shown);
    }
    Optional<Graph> graph = Optional.of(item.graph());
    Optional<String> smiles = StoredSmiles.of(origin, graph::orElseThrow);
    return new StoredItem(item.id(), graph, smiles, Optional.empty(), shown);
  }

  static ItemPage page(Listing listing, CollectionView view) throws IOException {
    Listing.Page page = view.list(listing);
    List<Item> items = new ArrayList<>();
    for (Listing.Entry entry : page.entries()) {
      if (items.size() < listing.limit()) {
        Metadata all = entry.item().details().merged().with(entry.properties());
        items.add(describe(entry.item(), listing.shown().of(all), view));
      }
    }
    return new StoredPage(
        List.copyOf(items),
        page.total(),
        page.entries().size() > items.size()
            ? Optional.of(Listing.cursorAfter(items.get(items.size() - 1).id()))
            : Optional.empty(),
        page.facets().commonest(),
        page.facets().warnings());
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
              view.provenance(entry)));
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
        view.manifest().reading().toMap(),
        List.copyOf(encoders),
        census.metadataNames());
  }
}
