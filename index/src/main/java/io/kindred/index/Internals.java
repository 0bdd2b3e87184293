package io.kindred.index;

import io.kindred.index.store.Store;
import io.kindred.index.write.Retraining;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** What Kindred's own server and commands need of a collection beyond its public API. */
public final class Internals {
  private Internals() {}

  /** Opens a collection whose writer stays open between writes, and merges in the background. */
  public static KindredCollection openForServing(Path folder) {
    return new KindredCollection(new Store(folder, Store.SERVER_LINGER, UnaryOperator.identity()));
  }

  /** The segments that are being merged in the background. */
  public static int merges(KindredCollection collection) {
    return collection.store.merges();
  }

  /** Adds a file of any origin to a request. */
  public static void addFile(IndexRequest.Builder request, Source file) {
    request.uploads.add(file);
  }

  /** As {@link IndexRequest.Builder#encoder}, for a file of any origin. */
  public static void addEncoder(IndexRequest.Builder request, Source file) {
    request.encoders.add(file);
  }

  /** As {@link IndexRequest.Builder#metadata}, for a file of any origin. */
  public static void setMetadata(IndexRequest.Builder request, Source table) {
    request.metadata = table;
  }

  /** Says what a reindex is to train. */
  public static void setRetraining(IndexRequest.Builder request, Retraining retraining) {
    request.retraining = retraining;
  }

  /** Makes a search for all hits return only this many, and a cursor for the rest. */
  public static void limitAll(SearchRequest.Builder request, int hits) {
    request.mostOfAll = hits;
  }

  /** As {@link Query#file}, for a file of any origin. */
  public static Query query(Source file) {
    return Query.of(file);
  }
}
