package io.kindred.index.train;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.tokens.TokenEncoderType;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.store.Snapshot;
import io.kindred.storage.KindredException;
import io.kindred.storage.Sha256;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.NodeFeatures;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.table.Table;
import io.kindred.storage.table.Tables;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Carries out a {@link TrainingJob}, on its files or on the items of a collection. */
public final class Training {
  private final TrainingJob job;
  private final TrainingItems items;
  private final TrainingJob.Objective objective;

  private Training(TrainingJob job, TrainingItems items) {
    this.job = job;
    this.items = items;
    objective = job.objective(items.kind());
  }

  public static Training onFiles(TrainingJob job) {
    if (job.paths().isEmpty()) {
      throw new InvalidRequestException("name the files or folders to learn from");
    }
    return new Training(job, new FileItems(job));
  }

  public static Training onStoredItems(TrainingJob job, Snapshot snapshot) {
    return new Training(job, new StoredItems(snapshot, job));
  }

  /** A node's id in a table of labels, and among predictions. */
  public static String nodeId(String graph, int node) {
    return graph + "@" + node;
  }

  /** The name under which a collection keeps the encoder. */
  public String name() {
    return job.nameOf(objective);
  }

  /** A digest of the settings, and of the names, sizes and times of the files. */
  public String fingerprint() throws IOException {
    TrainingSettings settings = job.settings();
    StringJoiner text = new StringJoiner("\n");
    List.of(
            objective.type().name() + " " + objective.task() + " " + job.editCosts(),
            job.reading().signature(),
            settings.steps(),
            settings.seed(),
            settings.backend(),
            settings.options())
        .forEach(part -> text.add(part.toString()));
    List<Input> inputs = new ArrayList<>(Inputs.expand(job.paths()));
    inputs.addAll(Inputs.expand(job.labels().files()));
    for (Input input : inputs) {
      Path file = input.source().path().orElse(null);
      // The encoder and the state may be written into a folder of inputs.
      if (file != null && !(Files.isRegularFile(file) && EncoderFile.isMarked(file))) {
        text.add(
            input.relativeName() + " " + Files.size(file) + " " + Files.getLastModifiedTime(file));
      }
    }
    return HexFormat.of().formatHex(Sha256.start().digest(text.toString().getBytes(UTF_8)));
  }

  /** Trains, and reports each round to the monitor. */
  public Encoder<?> run(TrainingMonitor monitor) throws IOException {
    TrainingSettings settings = job.settings().withMonitor(monitor);
    if (objective.type() instanceof ModelEncoderType type) {
      return type.train(items.models(type), settings, job.warnings());
    }
    GraphEncoderType type = (GraphEncoderType) objective.type();
    TrainingGraphs graphs = items.graphs();
    TrainingSettings naming = graphs.naming(type.name(), settings);
    String features = Objects.requireNonNullElse(job.reading().featureColumn(), ReadOptions.NONE);
    if (objective.task() != Task.Kind.PREDICT && !features.equals(ReadOptions.NONE)) {
      job.warnings().accept("only the task predict learns from the features of nodes");
    }
    return switch (objective.task()) {
      case SIMILAR -> ((TokenEncoderType) type).train(sample(graphs), naming);
      case CONTAINS -> type.train(sample(graphs), ExactRelevance.containment(), naming);
      case EDIT -> type.train(sample(graphs), ExactRelevance.editDistance(job.editCosts()), naming);
      case RELEVANCE -> {
        Judgements.Joined joined = joinJudgements(graphs);
        yield type.train(joined.sample(), joined.relevance(), naming);
      }
      case PREDICT -> predictor(type, graphs, naming);
    };
  }

  /** An empty collection still gets an encoder, which is then untrained. */
  private List<Graph> sample(TrainingGraphs graphs) throws IOException {
    List<Graph> sample = graphs.sample(job.settings().seed());
    return items instanceof StoredItems ? sample : requireSome(sample);
  }

  private Judgements.Joined joinJudgements(TrainingGraphs graphs) {
    Judgements judgements = requireNonNull(job.labels().judgements());
    List<Input> files = Inputs.expand(List.of(judgements.queries()));
    TrainingGraphs queries =
        TrainingGraphs.of(
            Selection.of(files, Kind.GRAPHS, job.reading()).inputs(),
            job.reading(),
            job.warnings());
    return judgements.join(graphs, queries, job.settings().seed(), job.warnings());
  }

  private Encoder<Graph> predictor(
      GraphEncoderType type, TrainingGraphs graphs, TrainingSettings settings) {
    List<String> names = job.labels().metadata();
    TrainingSettings aimed =
        names.isEmpty() ? settings : settings.withOption("targets", String.join(",", names));
    List<Example> examples = requireSome(examples(graphs, aimed.options().containsKey("targets")));
    if (type instanceof TokenEncoderType tokens) {
      if (examples.stream().anyMatch(each -> NodeFeatures.width(each.graph()) > 0)) {
        job.warnings().accept("tokens reads no features of nodes; a network such as gin does");
      }
      return tokens.trainPredictor(examples, aimed);
    }
    return ((GraphNetworkType) type)
        .train(
            examples.stream()
                .map(each -> each.withAttributes(NodeFeatures.of(each.graph())))
                .toList(),
            aimed);
  }

  private List<Example> examples(TrainingGraphs graphs, boolean targetsChosen) {
    LabelledGraphs labelled = new LabelledGraphs(graphs, job.warnings());
    Path ofNodes = job.labels().ofNodes();
    Path ofItems = job.labels().ofItems();
    if (ofNodes != null) {
      return labelled.ofNodes(graphTable(ofNodes), ofNodes);
    }
    return ofItems != null
        ? labelled.ofGraphs(graphTable(ofItems), ofItems)
        : labelled.fromMetadata(targetsChosen);
  }

  /** The options that name columns are meant for the graph files. */
  private Table graphTable(Path labels) {
    String charset = job.reading().charset();
    ReadOptions plain = ReadOptions.DEFAULT;
    return table(labels, charset == null ? plain : plain.withCharset(charset), job.warnings());
  }

  static Table table(Path labels, ReadOptions options, Consumer<String> warnings) {
    Table table = Tables.read(Source.of(labels), options);
    table.notes().forEach(note -> warnings.accept(labels + ": " + note));
    return table;
  }

  private <T> List<T> requireSome(List<T> found) {
    if (found.isEmpty()) {
      throw new KindredException("found no graphs to train " + objective.type().name() + " on");
    }
    return found;
  }
}
