package io.kindred.index;

import io.kindred.index.search.Subject;
import io.kindred.index.search.Subjects;
import io.kindred.index.smarts.SmartsQuery;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Path;

/** What to search for. Text and files are read when the search runs. Immutable. */
@PublicApi
public final class Query {
  /** Reads the query, looking into the collection if need be. */
  interface Resolver {
    Subject resolve(Snapshot snapshot) throws IOException;
  }

  final Resolver resolver;

  private Query(Resolver resolver) {
    this.resolver = resolver;
  }

  /** A molecule or a fragment of one. */
  public static Query smiles(String smiles) {
    return new Query(snapshot -> new Subject.OfGraph(Smiles.parseQuery(smiles)));
  }

  /** A SMARTS pattern, for {@link Mode#CONTAINS}. */
  public static Query smarts(String smarts) {
    return new Query(snapshot -> new Subject.OfPattern(SmartsQuery.parse(smarts)));
  }

  public static Query graph(Graph graph) {
    return new Query(snapshot -> new Subject.OfGraph(graph));
  }

  /** An item of the collection. */
  public static Query id(String id) {
    return new Query(snapshot -> Subjects.stored(id, snapshot));
  }

  /** A file with one graph, or a checkpoint. */
  public static Query file(Path file) {
    return new Query(snapshot -> Subjects.read(Source.of(file), snapshot));
  }

  /** The content of such a file, under the name that messages give it. */
  public static Query file(String name, byte[] content) {
    Source source = Source.of(name, content.clone());
    return new Query(snapshot -> Subjects.read(source, snapshot));
  }
}
