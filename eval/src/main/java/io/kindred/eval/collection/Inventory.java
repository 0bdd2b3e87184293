package io.kindred.eval.collection;

import static java.util.Objects.requireNonNull;

import io.kindred.index.Query;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.Store;
import io.kindred.storage.Metadata;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The ids and metadata of a collection's items. */
public final class Inventory {
  private final Map<String, Metadata> items = new TreeMap<>();

  private Inventory() {}

  /** Reads the collection in a folder. */
  public static Inventory of(Path folder) throws IOException {
    Inventory inventory = new Inventory();
    try (Store store = new Store(folder);
        Snapshot snapshot = store.acquire()) {
      for (Segment segment : snapshot.segments()) {
        ItemReader reader = segment.items();
        for (int doc : segment.liveDocs().toArray()) {
          inventory.items.put(reader.id(doc).utf8ToString(), reader.details(doc).merged());
        }
      }
    }
    return inventory;
  }

  Map<String, Metadata> items() {
    return items;
  }

  /** Up to this many of the items whose id is eligible, drawn at random, as queries. */
  public List<NamedQuery> sample(int count, Predicate<String> eligible, Random random) {
    List<String> ids = new ArrayList<>(items.keySet());
    Collections.shuffle(ids, random);
    return ids.stream()
        .filter(eligible)
        .limit(count)
        .map(id -> new NamedQuery(id, Query.id(id), requireNonNull(items.get(id)), true))
        .toList();
  }
}
