package io.kindred.index;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.index.train.Judgements;
import io.kindred.index.train.TrainingJob;
import io.kindred.storage.Progress;
import io.kindred.storage.PublicApi;
import io.kindred.storage.text.ReadOption;
import io.kindred.storage.text.ReadOptions;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An encoder to train. With files, it goes to {@link TrainedEncoder#train}; without, to {@link
 * IndexRequest.Builder#retrain}, which learns from a collection's own items. Immutable.
 */
@PublicApi
public final class TrainingRequest {
  final TrainingJob job;

  private TrainingRequest(TrainingJob job) {
    this.job = job;
  }

  /** Starts a request that learns from these files and folders, if any. */
  public static Builder of(Path... paths) {
    return new Builder(List.of(paths));
  }

  /** Sets what to learn, and how. */
  @PublicApi
  public static final class Builder {
    private final List<Path> paths;
    ReadOptions reading = ReadOptions.DEFAULT;
    private @Nullable String encoder;
    private @Nullable String name;
    private Task.@Nullable Kind task;
    private @Nullable EditCosts costs;
    private @Nullable Path labels;
    private @Nullable Path nodeLabels;
    private List<String> targets = List.of();
    @Nullable Judgements judgements;
    private OptionalInt steps = OptionalInt.empty();
    private long seed = 1;
    private String backend = "auto";
    private int threads = Runtime.getRuntime().availableProcessors();
    private final Map<String, String> options = new LinkedHashMap<>();
    private Progress progress = Progress.NONE;
    private Consumer<String> warnings = warning -> {};

    private Builder(List<Path> paths) {
      this.paths = paths;
    }

    /** The architecture, as {@code kindred encoders} lists it; by default one for the task. */
    public Builder encoder(String architecture) {
      encoder = requireNonNull(architecture, "architecture");
      return this;
    }

    /** The name under which a collection keeps it, in place of any other of that name. */
    public Builder name(String name) {
      this.name = requireNonNull(name, "name");
      return this;
    }

    /** What to learn, as {@code --task} spells it; by default what the other parts imply. */
    public Builder task(String task) {
      this.task = Names.parse(Task.Kind.class, "task", task);
      return this;
    }

    /** The costs of the edit distance to learn. */
    public Builder costs(EditCosts costs) {
      this.costs = requireNonNull(costs, "costs");
      return this;
    }

    /** A table with an id column, whose other columns are to be predicted. */
    public Builder labels(Path table) {
      labels = requireNonNull(table, "table");
      return this;
    }

    /** The same for nodes, whose ids are {@code GRAPH@NODE} with nodes numbered from 0. */
    public Builder nodeLabels(Path table) {
      nodeLabels = requireNonNull(table, "table");
      return this;
    }

    /** The names of the items' own metadata that are to be predicted. */
    public Builder targets(List<String> names) {
      targets = List.copyOf(names);
      return this;
    }

    /**
     * Which graphs answer which queries.
     *
     * @param grades by the ids of query and graph; a graph is relevant from grade 1
     * @param queries the file or folder of the query graphs
     */
    public Builder judgements(Map<String, Map<String, Integer>> grades, Path queries) {
      Map<String, Map<String, Integer>> copy = new TreeMap<>();
      grades.forEach((query, items) -> copy.put(query, new TreeMap<>(items)));
      judgements = new Judgements(null, copy, UnaryOperator.identity(), queries);
      return this;
    }

    /** By default the encoder's own choice; 0 gives a seeded, untrained encoder. */
    public Builder steps(int count) {
      if (count < 0) {
        throw new InvalidRequestException("steps must be 0 or more, not " + count);
      }
      steps = OptionalInt.of(count);
      return this;
    }

    /** By default 1. */
    public Builder seed(long seed) {
      this.seed = seed;
      return this;
    }

    /** One of the encoder's own settings, as {@code kindred encoders NAME} lists them. */
    public Builder option(String name, Object value) {
      options.put(name, value.toString());
      return this;
    }

    /** {@code auto}, the default, {@code simd}, {@code nd4j} or {@code gpu}. */
    public Builder backend(String name) {
      backend = requireNonNull(name, "name");
      return this;
    }

    /** By default one for each processor. The result does not depend on it. */
    public Builder threads(int threads) {
      this.threads = SearchRequest.positive("threads", threads);
      return this;
    }

    public Builder progress(Progress progress) {
      this.progress = requireNonNull(progress, "progress");
      return this;
    }

    /** Hears of every item that is left out, and of every guess. */
    public Builder onWarning(Consumer<String> listener) {
      warnings = requireNonNull(listener, "listener");
      return this;
    }

    /**
     * Makes the request.
     *
     * @throws InvalidRequestException if its parts do not go together
     */
    /** The attributes that hold the nodes' numeric features, with commas between them. */
    public Builder featureColumn(String names) {
      reading = reading.with(ReadOption.FEATURE_COLUMN, names);
      return this;
    }

    public TrainingRequest build() {
      return new TrainingRequest(
          new TrainingJob(
              paths,
              reading,
              encoder,
              name,
              task,
              costs,
              new TrainingJob.Labels(labels, nodeLabels, targets, judgements),
              new TrainingSettings(steps, seed, backend, threads, options, progress),
              warnings));
    }
  }
}
