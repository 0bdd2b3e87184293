package io.kindred.server;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.kindred.index.IndexRequest;
import io.kindred.index.Internals;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.store.Store;
import io.kindred.storage.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The collections that a server offers: those in the folders below one folder, or one collection
 * under its folder's name. Routes reach a collection only through here. Thread-safe.
 */
public final class Catalog implements Closeable {
  /** Names made over HTTP. No separator, and no dot at the start, so never a path elsewhere. */
  private static final Pattern NEW_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  private final Path root;
  private final boolean single;
  private final Map<String, KindredCollection> open = new ConcurrentHashMap<>();
  private final LoadedCollections loaded =
      new LoadedCollections(Runtime.getRuntime().maxMemory() / 4);

  Catalog(Path folder) {
    root = folder.toAbsolutePath().normalize();
    single = KindredCollection.exists(root);
    if (!Files.isDirectory(root)) {
      throw new InputException(
          folder.toString(), "no such folder; make it, or index into it first");
    }
  }

  /** One collection in a cluster. It is open from the start, so its path only gives its name. */
  Catalog(URI url) {
    KindredCollection remote = Internals.open(url);
    root = Path.of(url.getPath());
    single = true;
    open.put(String.valueOf(root.getFileName()), remote);
  }

  List<String> names() {
    return single
        ? List.of(String.valueOf(root.getFileName()))
        : entries().stream()
            .filter(name -> KindredCollection.exists(root.resolve(name)))
            .sorted()
            .toList();
  }

  private List<String> entries() {
    try (Stream<Path> entries = Files.list(root)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
    } catch (IOException e) {
      throw new Problem(
          HttpStatus.SERVICE_UNAVAILABLE,
          "the folder of collections cannot be read (%s)".formatted(e.getClass().getSimpleName()));
    }
  }

  /** A request's name is resolved only once it is known to be one of the folder's entries. */
  private Optional<Path> find(String name) {
    if (single) {
      return Optional.of(root).filter(folder -> names().contains(name));
    }
    return entries().contains(name)
        ? Optional.of(root.resolve(name)).filter(KindredCollection::exists)
        : Optional.empty();
  }

  /** Throws unless the served folder, or the one collection, can be read. */
  void requireReadable() {
    if (single) {
      get(names().get(0)).kind();
    } else {
      entries();
    }
  }

  /** The collections that may have memory and files in use. */
  int loaded() {
    return loaded.count();
  }

  static String nameIn(Context context) {
    return context.pathParam("name");
  }

  /** The collection of a request below {@link Routes#COLLECTION}. */
  public KindredCollection of(Context context) {
    return get(nameIn(context));
  }

  /** The same for a request that is going to write. */
  KindredCollection toWrite(Context context) {
    KindredCollection collection = of(context);
    Internals.requireWritable(collection);
    return collection;
  }

  /** The collection of this name, which the caller must not close. */
  public KindredCollection get(String name) {
    KindredCollection collection = open.get(name);
    if (collection == null) {
      collection = opened(name);
    }
    loaded.use(collection);
    return collection;
  }

  private synchronized KindredCollection opened(String name) {
    return open.computeIfAbsent(name, key -> Internals.openForServing(folderOf(name)));
  }

  private Path folderOf(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new Problem(
                    HttpStatus.NOT_FOUND,
                    "there is no collection '" + name + "'; GET /v1/collections lists them"));
  }

  /** Makes an empty collection. Returns false if one of this name and kind is there already. */
  synchronized boolean create(String name, Kind kind) {
    if (find(name).isPresent()) {
      Kind present = get(name).kind();
      if (present != kind) {
        throw new Problem(
            HttpStatus.CONFLICT, "'" + name + "' holds " + present + "; delete it first");
      }
      return false;
    }
    requireFolderOfCollections();
    if (!NEW_NAME.matcher(name).matches()) {
      throw new InvalidRequestException(
          "a collection's name has up to 64 letters, digits, dots, dashes and underscores,"
              + " and starts with a letter or a digit");
    }
    if (!Store.canHold(root.resolve(name))) {
      throw new Problem(HttpStatus.CONFLICT, "the name '" + name + "' is taken by other files");
    }
    try (KindredCollection collection = KindredCollection.openOrCreate(root.resolve(name))) {
      collection.index(IndexRequest.of().kind(kind).build());
    }
    return true;
  }

  /** Deletes a collection, calling {@code stopWrites} once it is sure to. */
  synchronized void drop(String name, Runnable stopWrites) {
    Path folder = folderOf(name);
    requireFolderOfCollections();
    KindredCollection collection = open.remove(name);
    stopWrites.run();
    if (collection != null) {
      loaded.forget(collection);
      collection.close();
    }
    Store.destroy(folder);
  }

  /** The segments that are being merged, in all collections. */
  int merges() {
    return open.values().stream().mapToInt(Internals::merges).sum();
  }

  private void requireFolderOfCollections() {
    if (single) {
      throw new Problem(
          HttpStatus.CONFLICT,
          "this server has one fixed collection; serve a folder of collections to create and drop");
    }
  }

  @Override
  public synchronized void close() {
    open.values().forEach(KindredCollection::close);
    open.clear();
  }
}
