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
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

  /** The folders by name. A request's name is only ever looked up here, never resolved. */
  private Map<String, Path> folders() {
    if (single) {
      return Map.of(String.valueOf(root.getFileName()), root);
    }
    Map<String, Path> folders = new TreeMap<>();
    try (Stream<Path> entries = Files.list(root)) {
      entries
          .filter(KindredCollection::exists)
          .forEach(folder -> folders.put(String.valueOf(folder.getFileName()), folder));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folders;
  }

  List<String> names() {
    return List.copyOf(folders().keySet());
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
    return collection != null ? collection : opened(name);
  }

  private synchronized KindredCollection opened(String name) {
    return open.computeIfAbsent(name, key -> Internals.openForServing(folderOf(name)));
  }

  private Path folderOf(String name) {
    Path folder = folders().get(name);
    if (folder == null) {
      throw new Problem(
          HttpStatus.NOT_FOUND,
          "there is no collection '" + name + "'; GET /v1/collections lists them");
    }
    return folder;
  }

  /** Makes an empty collection. Returns false if one of this name and kind is there already. */
  synchronized boolean create(String name, Kind kind) {
    if (folders().containsKey(name)) {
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
