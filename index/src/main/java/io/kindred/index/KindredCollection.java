package io.kindred.index;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.dump.DumpWriter;
import io.kindred.index.filter.Filters;
import io.kindred.index.search.CollectionView;
import io.kindred.index.search.Listing;
import io.kindred.index.search.OriginSearch;
import io.kindred.index.search.Pages;
import io.kindred.index.search.PairSearch;
import io.kindred.index.search.ResolvedQuery;
import io.kindred.index.search.SearchPlan;
import io.kindred.index.search.VectorExport;
import io.kindred.index.store.GroupCommits;
import io.kindred.index.store.Maintenance;
import io.kindred.index.store.Store;
import io.kindred.index.write.IndexJob;
import io.kindred.index.write.IndexRun;
import io.kindred.index.write.MetadataPatch;
import io.kindred.index.write.MetadataUpdate;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * A searchable collection of graphs or models in a folder.
 *
 * <pre>{@code
 * try (KindredCollection drugs = KindredCollection.openOrCreate(Path.of("drugs"))) {
 *   drugs.index(IndexRequest.of(Path.of("drugs.smi")).build());
 *   SearchRequest phenols = SearchRequest.of(Query.smiles("c1ccccc1O")).mode(Mode.CONTAINS).build();
 *   drugs.search(phenols).hits().forEach(hit -> System.out.println(hit.id()));
 * }
 * }</pre>
 *
 * <p>Thread-safe. A write is committed whole before it returns, or not at all, and searches go on
 * meanwhile. Small writes from several threads share commits, and do not wait for a large one.
 * Another process's writes show within a second. Failures are {@link KindredException}s.
 */
@PublicApi
public final class KindredCollection implements AutoCloseable {
  interface Reading<T> {
    T from(CollectionView view) throws IOException;
  }

  final Home home;

  KindredCollection(Store store) {
    this(new Home.Folder(store));
  }

  KindredCollection(Home home) {
    this.home = home;
  }

  /** Whether the folder holds a collection. */
  public static boolean exists(Path folder) {
    return Store.exists(folder);
  }

  /** Opens a collection that exists. */
  public static KindredCollection open(Path folder) {
    if (!exists(folder)) {
      throw Store.absent(folder);
    }
    return new KindredCollection(new Store(folder));
  }

  /** Opens a collection, or a new or empty folder in which the first {@link #index} makes one. */
  public static KindredCollection openOrCreate(Path folder) {
    return new KindredCollection(new Store(folder));
  }

  /** Adds items, replacing those of the same id. With only a kind, it makes an empty collection. */
  public IndexSummary index(IndexRequest request) {
    if (request.job.retraining().namesAnEncoder()) {
      throw new InvalidRequestException("only a reindex trains an encoder on the stored items");
    }
    return write(request.job);
  }

  /**
   * As {@link #index}, but builds the index of the stored items anew, in the current format, and
   * switches to it in one step. It first trains the default encoder again, unless the request
   * brings an encoder or forbids training. Searches and small writes go on meanwhile.
   */
  public IndexSummary reindex(IndexRequest request) {
    if (!exists(home.store().folder())) {
      throw Store.absent(home.store().folder());
    }
    if (request.job.sync()) {
      throw new InvalidRequestException("sync applies to index, not to reindex");
    }
    return write(request.job.rebuilding());
  }

  private IndexSummary write(IndexJob job) {
    return change(store -> IndexRun.run(store, job));
  }

  /** Deletes the items of these ids, and returns the ids that were there. */
  public List<String> delete(Collection<String> ids) {
    GroupCommits.Write write = new GroupCommits.Write(null, Map.of(), new LinkedHashSet<>(ids));
    return change(store -> List.copyOf(store.smallWrites().commit(write).orElseThrow().found()));
  }

  /** Deletes the items that pass a {@link SearchRequest.Builder#filter}, and counts them. */
  public long deleteMatching(String filter) {
    if (filter.isBlank()) {
      throw new InvalidRequestException(
          "the filter is empty; to delete all items, give: _id exists");
    }
    return change(
        store -> store.smallWrites().deleteMatching(before -> Filters.parse(filter, before)));
  }

  /**
   * Merges values into items' metadata, where null removes a name, and returns the ids that were
   * there. Nothing is read or embedded again.
   *
   * @param changes by id
   */
  public List<String> updateMetadata(
      Map<String, ? extends Map<String, ? extends @Nullable Object>> changes) {
    return updateMetadata(changes, Progress.NONE);
  }

  List<String> updateMetadata(
      Map<String, ? extends Map<String, ? extends @Nullable Object>> changes, Progress progress) {
    Map<String, MetadataPatch> patches = new LinkedHashMap<>();
    changes.forEach((id, values) -> patches.put(id, new MetadataPatch(values)));
    return change(store -> MetadataUpdate.run(store, patches, progress));
  }

  /** One page of the items. */
  public ItemPage list(ListRequest request) {
    return read(view -> Descriptions.page(request.listing, view));
  }

  /** Hands over that page and all later ones, from one state of the collection. */
  public void listAll(ListRequest request, Consumer<ItemPage> pages) {
    try (CollectionView view = home.view()) {
      for (Listing next = request.listing; next != null; ) {
        ItemPage page = Descriptions.page(next, view);
        pages.accept(page);
        next = page.cursor().map(Listing::idIn).map(next::next).orElse(null);
      }
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }

  /**
   * Writes one state of the collection as JSON Lines, an item a line, which {@link #index} reads
   * back whole: also models whose files are gone, and the encoders. Returns the number of items.
   *
   * @throws IOException only if the stream does
   */
  public long dump(OutputStream out) throws IOException {
    return export(view -> new DumpWriter(view, out).write());
  }

  /**
   * Writes an encoder's vectors as a NumPy {@code .npz} file with the arrays {@code ids} and {@code
   * vectors}, and returns the number of items that it has one for.
   *
   * @param encoder null for the one by which {@link Mode#SIMILAR} ranks
   * @throws IOException only if the stream does
   */
  public long writeVectors(@Nullable String encoder, OutputStream out) throws IOException {
    return export(view -> new VectorExport(view, encoder).write(out));
  }

  private long export(Reading<Long> writing) throws IOException {
    try (CollectionView view = home.view()) {
      return writing.from(view);
    } catch (UncheckedIOException ofTheStream) {
      throw Objects.requireNonNull(ofTheStream.getCause());
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }

  /** Hands over every pair of items of which a search from one finds the other. */
  public PairsSummary pairs(PairsRequest request, Consumer<ItemPair> pairs) {
    try (CollectionView view = home.view()) {
      return new PairSearch(view, request.options, pairs).run(request.progress);
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }

  public SearchResult search(SearchRequest request) {
    long start = System.nanoTime();
    Deadline deadline = request.options.deadline();
    return read(
        view -> {
          ResolvedQuery subject = request.query.resolver.resolve(view);
          SearchPlan question = new SearchPlan(view.manifest(), subject, request.options);
          return view.search(question, deadline).toResult(question, start);
        });
  }

  /**
   * Hands over all hits of a search in order, a page at a time, from one state of the collection. A
   * search that only ranks ends after its k nearest. The timeout applies to each page, and a page
   * that is not {@link SearchResult#complete complete} is the last.
   */
  public void searchAll(SearchRequest request, Consumer<SearchResult> pages) {
    try (CollectionView view = home.view()) {
      Pages.forEach(view, request.query.resolver.resolve(view), request.options, pages);
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }

  /** As {@link #origin(Query, Duration)}, within a minute. */
  public Origin origin(Query model) {
    return origin(model, Duration.ofMinutes(1));
  }

  /**
   * The likeliest parents of a checkpoint or a stored model, among the collection's other models.
   */
  public Origin origin(Query model, Duration timeout) {
    SearchRequest relatives =
        SearchRequest.of(model)
            .mode(Mode.LINEAGE)
            .k(OriginSearch.RELATIVES)
            .timeout(timeout)
            .build();
    return read(
        view -> {
          if (view.manifest().kind() != Kind.MODELS) {
            throw new InvalidRequestException(
                "only models have an origin; this collection has graphs");
          }
          return OriginSearch.run(
              view, model.resolver.resolve(view), model.storedId(), relatives.options);
        });
  }

  public Optional<Item> get(String id) {
    return read(view -> Descriptions.item(id, view));
  }

  public Kind kind() {
    return read(view -> view.manifest().kind());
  }

  public CollectionInfo info() {
    return read(Descriptions::collection);
  }

  /**
   * Reads all of the collection from the disk, while writes go on. Returns each damaged or missing
   * file with its fault; none if the collection is sound.
   */
  public List<InputException> check() {
    try {
      return Maintenance.check(home.store().folder());
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }

  /**
   * Verifies the latest commit and copies it into a new or empty folder, while writes go on. The
   * copy is a collection.
   */
  public void backup(Path target) {
    try {
      Maintenance.backup(home.store().folder(), target);
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }

  private <T> T change(IOFunction<Store, T> write) {
    try {
      return write.apply(home.store());
    } catch (IOException e) {
      throw home.store().explain(e);
    } catch (UncheckedIOException e) {
      throw home.store().explain(Objects.requireNonNull(e.getCause()));
    }
  }

  <T> T read(Reading<T> reading) {
    try (CollectionView view = home.view()) {
      return reading.from(view);
    } catch (IOException e) {
      throw home.store().explain(e);
    } catch (UncheckedIOException e) {
      throw home.store().explain(Objects.requireNonNull(e.getCause()));
    }
  }

  /** Waits for a write in progress. Searches in progress run to their end. */
  @Override
  public void close() {
    try {
      home.close();
    } catch (IOException e) {
      throw home.store().explain(e);
    }
  }
}
