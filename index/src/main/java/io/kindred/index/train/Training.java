package io.kindred.index.train;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.train.Relevance;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Sha256;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.Graph;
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
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Trains an encoder on a user's files. */
public final class Training {
  private final List<Input> inputs;
  private final ReadOptions reading;
  private final TrainingSettings settings;
  private final Consumer<String> warnings;

  public Training(
      List<Path> paths, ReadOptions reading, TrainingSettings settings, Consumer<String> warnings) {
    this.inputs = Inputs.expand(paths);
    this.reading = reading;
    this.settings = settings;
    this.warnings = warnings;
  }

  /** The same, reporting to a monitor. */
  public Training monitoredBy(TrainingMonitor monitor) {
    return new Training(this, settings.withMonitor(monitor));
  }

  private Training(Training other, TrainingSettings settings) {
    this.inputs = other.inputs;
    this.reading = other.reading;
    this.settings = settings;
    this.warnings = other.warnings;
  }

  /**
   * A digest of the settings, and of the names, sizes and times of the files.
   *
   * @param what the encoder and the task
   * @param labels the other files that training reads
   */
  public String fingerprint(String what, List<Path> labels) throws IOException {
    StringJoiner text = new StringJoiner("\n");
    List.of(
            what,
            reading,
            settings.steps(),
            settings.seed(),
            settings.backend(),
            settings.options())
        .forEach(part -> text.add(part.toString()));
    for (Input input : Stream.concat(inputs.stream(), Inputs.expand(labels).stream()).toList()) {
      Path file = input.source().path().orElse(null);
      // The encoder and the state may be written into a folder of inputs.
      if (file != null && !(Files.isRegularFile(file) && EncoderFile.isMarked(file))) {
        text.add(
            input.relativeName() + " " + Files.size(file) + " " + Files.getLastModifiedTime(file));
      }
    }
    return HexFormat.of().formatHex(Sha256.start().digest(text.toString().getBytes(UTF_8)));
  }

  /** Trains on a sample of the graphs, labelled by an exact matcher. */
  public Encoder<Graph> onGraphs(GraphEncoderType type, Relevance relevance) throws IOException {
    TrainingGraphs graphs = new TrainingGraphs(inputs, reading, warnings);
    List<Graph> sample = requireSome(graphs.sample(settings.seed()), type);
    return type.train(sample, relevance, graphs.naming(type.name(), settings));
  }

  /**
   * Trains on the graphs that a user has judged relevant to queries, and on a sample of the rest.
   */
  public Encoder<Graph> onJudgements(GraphEncoderType type, Judgements judgements) {
    TrainingGraphs graphs = new TrainingGraphs(inputs, reading, warnings);
    TrainingGraphs queries =
        new TrainingGraphs(Inputs.expand(List.of(judgements.queries())), reading, warnings);
    Judgements.Joined joined = judgements.join(graphs, queries, settings.seed(), warnings);
    return type.train(joined.sample(), joined.relevance(), graphs.naming(type.name(), settings));
  }

  /** Trains to predict columns of the graphs' own metadata. */
  public Encoder<Graph> onMetadata(GraphNetworkType type) {
    return onExamples(
        type, graphs -> graphs.fromMetadata(settings.options().containsKey("targets")));
  }

  /** Trains on the graphs that have a row in the table. */
  public Encoder<Graph> onGraphLabels(GraphNetworkType type, Path labels) {
    return onExamples(type, graphs -> graphs.ofGraphs(graphTable(labels), labels));
  }

  /** A node's id in a table of labels, and among predictions. */
  public static String nodeId(String graph, int node) {
    return graph + "@" + node;
  }

  /** Trains on the nodes that have a row in the table. */
  public Encoder<Graph> onNodeLabels(GraphNetworkType type, Path labels) {
    return onExamples(type, graphs -> graphs.ofNodes(graphTable(labels), labels));
  }

  private Encoder<Graph> onExamples(
      GraphNetworkType type, Function<LabelledGraphs, List<Example>> examples) {
    TrainingGraphs graphs = new TrainingGraphs(inputs, reading, warnings);
    return type.train(
        requireSome(examples.apply(new LabelledGraphs(graphs, warnings)), type),
        graphs.naming(type.name(), settings));
  }

  /** The options that name columns are meant for the graph files. */
  private Table graphTable(Path labels) {
    return table(labels, new ReadOptions(null, false, null, null, null, reading.charset()));
  }

  private Table table(Path labels, ReadOptions options) {
    Table table = Tables.read(Source.of(labels), options);
    table.notes().forEach(note -> warnings.accept(labels + ": " + note));
    return table;
  }

  private static <T> List<T> requireSome(List<T> found, EncoderType type) {
    if (found.isEmpty()) {
      throw new KindredException("found no graphs to train " + type.name() + " on");
    }
    return found;
  }

  /** Trains on the readable models that have a row in the table of labels. */
  public Encoder<Checkpoint> onModels(ModelEncoderType type, Path labels) {
    Table table = table(labels, reading);
    List<Input> files = Selection.of(inputs, Kind.MODELS, reading).inputs();
    List<LabelledModel> models = new ArrayList<>();
    int unlabelled = 0;
    for (Input input : files) {
      Metadata row = table.byId().get(input.relativeName());
      Path file = input.source().path().orElse(null);
      if (row == null || file == null) {
        unlabelled++;
        continue;
      }
      readable(input.relativeName(), file, row).ifPresent(models::add);
    }
    if (models.isEmpty()) {
      throw files.isEmpty()
          ? new KindredException("found no models to train " + type.name() + " on")
          : new InputException(
              labels.toString(),
              "no row names a readable model; an id is a path below the folder, such as "
                  + files.get(0).relativeName());
    }
    if (unlabelled > 0) {
      warnings.accept(unlabelled + " models have no row in " + labels + ", and are left out");
    }
    return type.train(models, settings, warnings);
  }

  /** Trains an encoder that needs no labels on all the readable models. */
  public Encoder<Checkpoint> onModels(ModelEncoderType type) {
    List<LabelledModel> models = new ArrayList<>();
    for (Input input : Selection.of(inputs, Kind.MODELS, reading).inputs()) {
      input
          .source()
          .path()
          .flatMap(file -> readable(input.relativeName(), file, Metadata.EMPTY))
          .ifPresent(models::add);
    }
    if (models.isEmpty()) {
      throw new KindredException("found no models to train " + type.name() + " on");
    }
    return type.train(models, settings, warnings);
  }

  private Optional<LabelledModel> readable(String id, Path file, Metadata labels) {
    try {
      CheckpointFiles.open(file).close();
      return Optional.of(new LabelledModel(id, () -> CheckpointFiles.open(file), labels));
    } catch (InputException unreadable) {
      warnings.accept("skipped " + unreadable.getMessage());
      return Optional.empty();
    }
  }
}
