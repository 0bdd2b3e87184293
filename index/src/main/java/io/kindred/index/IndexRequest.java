package io.kindred.index;

import static java.util.Objects.requireNonNull;

import io.kindred.index.write.IndexJob;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What to add to a collection, and how. Immutable. */
@PublicApi
public final class IndexRequest {
  final IndexJob job;

  private IndexRequest(IndexJob job) {
    this.job = job;
  }

  /** Starts a request with these files and folders, if any. */
  public static Builder of(Path... paths) {
    Builder builder = new Builder();
    Collections.addAll(builder.paths, paths);
    return builder;
  }

  /** Sets the content and options of a request. */
  @PublicApi
  public static final class Builder {
    private final List<Path> paths = new ArrayList<>();
    final List<Source> uploads = new ArrayList<>();
    private final Map<String, GraphRecord> graphs = new LinkedHashMap<>();
    final List<Source> encoders = new ArrayList<>();
    private @Nullable Kind kind;
    @Nullable Source metadata;
    private @Nullable TrainingRequest retraining;
    ReadOptions reading = ReadOptions.DEFAULT;
    private String idPrefix = "";
    private boolean strict;
    private boolean sync;
    private boolean train = true;
    private @Nullable Boolean hnsw;
    private @Nullable Boolean tanimoto;
    private @Nullable Boolean inchiKeys;
    private String backend = "auto";
    private int threads = Runtime.getRuntime().availableProcessors();
    private Progress progress = Progress.NONE;
    private Consumer<InputException> onRejected = error -> {};

    private Builder() {}

    /** Adds a file's content, under the name that messages and ids give it. */
    public Builder file(String name, byte[] content) {
      uploads.add(Source.of(name, content.clone()));
      return this;
    }

    /** Adds one graph. Of two with the same id, the later is stored. */
    public Builder graph(String id, Graph graph, Metadata metadata) {
      graphs.put(id, new GraphRecord(id, "item " + id, graph, metadata, 0, 0));
      return this;
    }

    /** For a new collection; by default the kind of most of the files. */
    public Builder kind(Kind kind) {
      this.kind = kind;
      return this;
    }

    /**
     * Adds an encoder to the collection, named as its file without the extension, and embeds the
     * stored items with it. It replaces another of that name.
     */
    public Builder encoder(Path file) {
      encoders.add(Source.of(file));
      return this;
    }

    /** A table with an id column, whose other columns become the items' metadata. */
    public Builder metadata(Path table) {
      metadata = Source.of(table);
      return this;
    }

    /** The format of the graph files, where their content would mislead. */
    public Builder format(String name) {
      reading = reading.withFormat(name);
      return this;
    }

    /** The direction of graphs whose file states none. */
    public Builder directed(boolean directed) {
      reading = reading.with(ReadOption.DIRECTED, Boolean.toString(directed));
      return this;
    }

    /** The column or field that holds ids, where the guess is wrong. */
    public Builder idColumn(String name) {
      reading = reading.withIdColumn(name);
      return this;
    }

    /** The column that holds SMILES, where the guess is wrong. */
    public Builder structureColumn(String name) {
      reading = reading.withStructureColumn(name);
      return this;
    }

    /** The attributes that hold node and edge labels, with commas between them. They are joined. */
    public Builder labelColumn(String name) {
      reading = reading.withLabelColumn(name);
      return this;
    }

    /** A regular expression that reduces each label to what it, or its groups, match there. */
    public Builder labelPattern(String regex) {
      reading = reading.with(ReadOption.LABEL_PATTERN, regex);
      return this;
    }

    /** Whose labels to leave out: {@code nodes}, {@code edges}, {@code all} or {@code none}. */
    public Builder dropLabels(String whose) {
      reading = reading.with(ReadOption.DROP_LABELS, whose);
      return this;
    }

    /** The attributes that hold the nodes' numeric features, with commas between them. */
    public Builder featureColumn(String names) {
      reading = reading.with(ReadOption.FEATURE_COLUMN, names);
      return this;
    }

    /** Reads a graph for each of a DOT file's {@code clusters}, or for each value of a column. */
    public Builder split(String by) {
      reading = reading.with(ReadOption.SPLIT, by);
      return this;
    }

    /** Takes DOT's markup and layout, and lists in labels, as they are written. */
    public Builder verbatim(boolean verbatim) {
      reading = reading.with(ReadOption.VERBATIM, Boolean.toString(verbatim));
      return this;
    }

    /** The encoding of text files, where the guess is wrong. */
    public Builder charset(String name) {
      reading = reading.withCharset(name);
      return this;
    }

    /** Text to put before every id. */
    public Builder idPrefix(String prefix) {
      idPrefix = requireNonNull(prefix, "prefix");
      return this;
    }

    /** Fails the run at the first bad record, changing nothing. By default it is skipped. */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /**
     * Also deletes the items that earlier runs read from these paths and that are no longer there,
     * and leaves files unread whose size and time are unchanged.
     */
    public Builder sync(boolean sync) {
      this.sync = sync;
      return this;
    }

    /** Whether a collection of graphs without a trained encoder trains one now; by default yes. */
    public Builder train(boolean train) {
      this.train = train;
      return this;
    }

    /**
     * What a {@link KindredCollection#reindex reindex} trains on the stored items. A request that
     * names no encoder, name or task trains the default encoder again. It runs with this request's
     * back end, threads and progress, and its warnings join the summary's.
     */
    public Builder retrain(TrainingRequest request) {
      if (!request.job.paths().isEmpty()) {
        throw new InvalidRequestException("a reindex learns from the stored items, not from files");
      }
      retraining = request;
      return this;
    }

    /**
     * Whether the collection keeps an HNSW graph for {@link Mode#SIMILAR} from now on: quicker to
     * search than the buckets, but larger and slower to build. By default it stays as it is.
     */
    public Builder hnsw(boolean hnsw) {
      this.hnsw = hnsw;
      return this;
    }

    /**
     * Whether the collection keeps an index for {@link Mode#TANIMOTO} from now on; without one that
     * mode reads every graph. By default it stays as it is.
     */
    public Builder tanimoto(boolean tanimoto) {
      this.tanimoto = tanimoto;
      return this;
    }

    /**
     * Whether the collection keeps an index for {@link Query#inchiKey} from now on; without one
     * such a search works out every molecule's key. By default it stays as it is.
     */
    public Builder inchiKeys(boolean inchiKeys) {
      this.inchiKeys = inchiKeys;
      return this;
    }

    /**
     * Where to train and embed: {@code auto}, the default, {@code simd}, {@code nd4j} or {@code
     * gpu}.
     */
    public Builder backend(String name) {
      backend = requireNonNull(name, "name");
      return this;
    }

    /** By default one for each processor. */
    public Builder threads(int threads) {
      this.threads = SearchRequest.positive("threads", threads);
      return this;
    }

    public Builder progress(Progress progress) {
      this.progress = requireNonNull(progress, "progress");
      return this;
    }

    /** Hears of every skipped record, in order, as it is met. */
    public Builder onRejected(Consumer<InputException> listener) {
      onRejected = requireNonNull(listener, "listener");
      return this;
    }

    public IndexRequest build() {
      if (retraining != null && retraining.job.namesAnEncoder() && !(train && encoders.isEmpty())) {
        throw new InvalidRequestException(
            "a request that brings an encoder, or forbids training, cannot also train one");
      }
      if (sync && (paths.isEmpty() || paths.contains(Path.of("-")))) {
        throw new InvalidRequestException("sync needs files or folders to follow, and no pipe");
      }
      return new IndexRequest(
          new IndexJob(
              List.copyOf(paths),
              List.copyOf(uploads),
              List.copyOf(graphs.values()),
              List.copyOf(encoders),
              kind,
              metadata,
              reading,
              idPrefix,
              strict,
              sync,
              train,
              (retraining == null ? TrainingRequest.of().build() : retraining).job,
              /* rebuild= */ false,
              hnsw,
              tanimoto,
              inchiKeys,
              backend,
              threads,
              progress,
              onRejected));
    }
  }
}
