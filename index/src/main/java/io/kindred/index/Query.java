package io.kindred.index;

import io.kindred.index.search.CollectionView;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.chem.InchiKeys;
import io.kindred.storage.graph.chem.Smiles;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** What to search for. Text and files are read when the search runs. Immutable. */
@PublicApi
public final class Query {
  /** Reads the query, looking into the collection if need be. */
  interface Resolver {
    ResolvedQuery resolve(CollectionView view) throws IOException;
  }

  private static final String STORED = "id ";

  final Resolver resolver;

  /** Tells this query from others, so that a cursor serves only its own. A graph needs none. */
  final Supplier<String> identity;

  /** The graph, or the file, for uses outside a collection; null for a query that has none. */
  private final @Nullable Supplier<Graph> graph;

  private final @Nullable Source file;

  private Query(
      Resolver resolver,
      Supplier<String> identity,
      @Nullable Supplier<Graph> graph,
      @Nullable Source file) {
    this.resolver = resolver;
    this.identity = identity;
    this.graph = graph;
    this.file = file;
  }

  private static Query ofGraph(Supplier<Graph> graph) {
    return new Query(view -> new ResolvedQuery.OfGraph(graph.get()), () -> "", graph, null);
  }

  private static Query ofFile(Source file, Supplier<String> identity) {
    Supplier<Graph> graph = () -> QueryResolver.onlyGraph(file, ReadOptions.DEFAULT);
    return new Query(view -> QueryResolver.read(file, view), identity, graph, file);
  }

  /** A molecule or a fragment of one. */
  public static Query smiles(String smiles) {
    return ofGraph(() -> Smiles.parseQuery(smiles));
  }

  /** A SMARTS pattern, for {@link Mode#CONTAINS}. */
  public static Query smarts(String smarts) {
    return new Query(
        view -> new ResolvedQuery.OfPattern(smarts), () -> "smarts " + smarts, null, null);
  }

  /**
   * The molecules with this standard InChIKey, or with only its first block given, those of one
   * skeleton. For {@link Mode#SAME}; see {@link IndexRequest.Builder#inchiKeys}.
   */
  public static Query inchiKey(String key) {
    return new Query(
        view -> new ResolvedQuery.OfInchiKey(InchiKeys.parse(key)), () -> "key " + key, null, null);
  }

  public static Query graph(Graph graph) {
    return ofGraph(() -> graph);
  }

  /**
   * A graph that is read with the collection's options, and whose reader's notes become warnings.
   */
  static Query readBy(BiFunction<ReadOptions, Consumer<String>, Graph> reader) {
    return new Query(
        view -> ResolvedQuery.OfGraph.read(notes -> reader.apply(view.manifest().reading(), notes)),
        () -> "",
        () -> reader.apply(ReadOptions.DEFAULT, note -> {}),
        null);
  }

  /** An item of the collection. */
  public static Query id(String id) {
    return new Query(view -> QueryResolver.stored(id, view), () -> STORED + id, null, null);
  }

  /** The id, if this is an item of the collection. */
  Optional<String> storedId() {
    String text = file == null ? identity.get() : "";
    return text.startsWith(STORED)
        ? Optional.of(text.substring(STORED.length()))
        : Optional.empty();
  }

  /**
   * A checkpoint, or a file with one graph, which is read {@link CollectionInfo#reading as the
   * items were}.
   */
  public static Query file(Path file) {
    return ofFile(
        Source.of(file),
        () -> "path " + file.toAbsolutePath().normalize() + " " + file.toFile().lastModified());
  }

  /** The content of such a file, under the name that messages give it. */
  public static Query file(String name, byte[] content) {
    return of(Source.of(name, content.clone()));
  }

  static Query of(Source source) {
    return ofFile(source, () -> "crc " + checksum(source));
  }

  Graph asGraph() {
    if (graph == null) {
      throw new InvalidRequestException(
          "give a graph, SMILES or a file here, not an id, a key or SMARTS");
    }
    return graph.get();
  }

  Source asFile() {
    if (file == null) {
      throw new InvalidRequestException("give a checkpoint's file here");
    }
    return file;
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
