package io.kindred.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;

/** Short ways to fill and ask a collection. */
final class TestCollections {
  private TestCollections() {}

  /** A request with one file of these lines, that trains nothing. */
  static IndexRequest.Builder file(String name, String... lines) {
    return IndexRequest.of().file(name, String.join("\n", lines).getBytes(UTF_8)).train(false);
  }

  /** A collection of molecules, each given as SMILES and a name. */
  static KindredCollection ofSmiles(Path folder, String... lines) {
    KindredCollection collection = KindredCollection.openOrCreate(folder);
    collection.index(file("molecules.smi", lines).strict(true).build());
    return collection;
  }

  static List<String> ids(KindredCollection collection, SearchRequest.Builder request) {
    return ids(collection.search(request.build()));
  }

  static List<String> ids(SearchResult result) {
    return result.hits().stream().map(Hit::id).toList();
  }

  /** Each hit's id and distance, in order. */
  static List<String> ranking(SearchResult result) {
    return result.hits().stream().map(hit -> hit.id() + "@" + hit.distance()).toList();
  }

  static SearchRequest.Builder contains(String smiles) {
    return SearchRequest.of(Query.smiles(smiles)).mode(Mode.CONTAINS).all();
  }
}
