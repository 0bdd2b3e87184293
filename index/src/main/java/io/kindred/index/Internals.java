package io.kindred.index;

import io.kindred.index.remote.RemoteCollection;
import io.kindred.index.store.Store;
import io.kindred.index.train.Judgements;
import io.kindred.index.train.TrainingJob;
import io.kindred.index.write.IndexJob;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What Kindred's own server and commands need of a collection beyond its public API. */
public final class Internals {
  private Internals() {}

  /** Opens a collection whose writer stays open between writes, and merges in the background. */
  public static KindredCollection openForServing(Path folder) {
    return new KindredCollection(new Store(folder, Store.SERVER_LINGER, UnaryOperator.identity()));
  }

  /** Opens a collection in an OpenSearch cluster, which can only be read. It must exist. */
  public static KindredCollection open(URI url) {
    RemoteCollection remote = new RemoteCollection(url);
    remote.view();
    return new KindredCollection(new Home.Cluster(remote));
  }

  /** Refuses a collection that can only be read, before an upload is taken in vain. */
  public static void requireWritable(KindredCollection collection) {
    collection.home.store();
  }

  /** The segments that are being merged in the background. */
  public static int merges(KindredCollection collection) {
    return collection.home instanceof Home.Folder folder ? folder.store().merges() : 0;
  }

  /** Roughly what the collection keeps on the heap between searches; 0 once it is unloaded. */
  public static long heapBytes(KindredCollection collection) {
    return collection.home instanceof Home.Folder folder ? folder.store().heapBytes() : 0;
  }

  /** Makes a collection in a folder give up its memory until it is used again. */
  public static void unload(KindredCollection collection) {
    try {
      collection.home.store().unload();
    } catch (IOException e) {
      throw collection.home.store().explain(e);
    }
  }

  /** As {@link KindredCollection#updateMetadata}, with a listener that may stop it. */
  public static List<String> updateMetadata(
      KindredCollection collection,
      Map<String, ? extends Map<String, ? extends @Nullable Object>> changes,
      Progress progress) {
    return collection.updateMetadata(changes, progress);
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

  /** Sets all options that say how to read files. */
  public static void setReading(IndexRequest.Builder request, ReadOptions reading) {
    request.reading = reading;
  }

  /** What a request asks for, for a run that is spread over machines. */
  public static IndexJob job(IndexRequest request) {
    return request.job;
  }

  /** Sets all options that say how to read files. */
  public static void setReading(TrainingRequest.Builder request, ReadOptions reading) {
    request.reading = reading;
  }

  /** As {@link TrainingRequest.Builder#judgements}, for those of a file. */
  public static void setJudgements(TrainingRequest.Builder request, Judgements judgements) {
    request.judgements = judgements;
  }

  /** What a request asks for, for a run that is checked ahead or can be resumed. */
  public static TrainingJob job(TrainingRequest request) {
    return request.job;
  }

  /** Makes a search for all hits return only this many, and a cursor for the rest. */
  public static void limitAll(SearchRequest.Builder request, int hits) {
    request.mostOfAll = hits;
  }

  /** A query that is read with the options of the collection that it is put to. */
  public static Query query(BiFunction<ReadOptions, Consumer<String>, Graph> reader) {
    return Query.readBy(reader);
  }

  /** The options that the collection's queries are read with. */
  public static ReadOptions reading(KindredCollection collection) {
    return collection.read(view -> view.manifest().reading());
  }

  /** The options for items that are to join the collection. */
  public static ReadOptions readingOfItems(KindredCollection collection, ReadOptions given) {
    return collection.read(view -> view.manifest().readingOfItems(given));
  }

  /** As {@link Query#file}, for a file of any origin. */
  public static Query query(Source file) {
    return Query.of(file);
  }
}
