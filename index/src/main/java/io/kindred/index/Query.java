package io.kindred.index;

import io.kindred.index.search.CollectionView;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.index.smarts.SmartsQuery;
import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/** What to search for. Text and files are read when the search runs. Immutable. */
@PublicApi
public final class Query {
  /** Reads the query, looking into the collection if need be. */
  interface Resolver {
    ResolvedQuery resolve(CollectionView view) throws IOException;
  }

  final Resolver resolver;

  /** Tells this query from others, so that a cursor serves only its own. A graph needs none. */
  final Supplier<String> identity;

  private Query(Resolver resolver, Supplier<String> identity) {
    this.resolver = resolver;
    this.identity = identity;
  }

  /** A molecule or a fragment of one. */
  public static Query smiles(String smiles) {
    return new Query(view -> new ResolvedQuery.OfGraph(Smiles.parseQuery(smiles)), () -> "");
  }

  /** A SMARTS pattern, for {@link Mode#CONTAINS}. */
  public static Query smarts(String smarts) {
    return new Query(
        view -> new ResolvedQuery.OfPattern(SmartsQuery.parse(smarts)), () -> "smarts " + smarts);
  }

  public static Query graph(Graph graph) {
    return new Query(view -> new ResolvedQuery.OfGraph(graph), () -> "");
  }

  /** An item of the collection. */
  public static Query id(String id) {
    return new Query(view -> QueryResolver.stored(id, view), () -> "id " + id);
  }

  /** A file with one graph, or a checkpoint. */
  public static Query file(Path file) {
    return new Query(
        view -> QueryResolver.read(Source.of(file), view),
        () -> "path " + file.toAbsolutePath().normalize() + " " + file.toFile().lastModified());
  }

  /** The content of such a file, under the name that messages give it. */
  public static Query file(String name, byte[] content) {
    return of(Source.of(name, content.clone()));
  }

  static Query of(Source source) {
    return new Query(view -> QueryResolver.read(source, view), () -> "crc " + checksum(source));
  }

  private static long checksum(Source source) {
    try (CheckedInputStream in = new CheckedInputStream(source.open(), new CRC32())) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.getChecksum().getValue();
    } catch (IOException e) {
      throw source.failure(e);
    }
  }
}
