package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.train.Relevance;
import io.kindred.index.Kind;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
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
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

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

  /** Trains on a sample of the graphs, labelled by an exact matcher. */
  public Encoder<Graph> onGraphs(GraphEncoderType type, Relevance relevance) throws IOException {
    List<Input> files = Selection.of(inputs, Kind.GRAPHS, reading).inputs();
    Set<String> faults = new LinkedHashSet<>();
    GraphSample.Sweep sweep =
        GraphSample.of(files, reading, fault -> faults.add(fault.getMessage()));
    List<Graph> sample = GraphSample.draw(sweep, GraphSample.count(sweep), settings.seed());
    faults.forEach(fault -> warnings.accept("skipped " + fault));
    if (sample.isEmpty()) {
      throw new KindredException("found no graphs to train " + type.name() + " on");
    }
    return type.train(sample, relevance, settings);
  }

  /** Trains on the readable models that have a row in the table of labels. */
  public Encoder<Checkpoint> onModels(ModelEncoderType type, Path labels) {
    Table table = Tables.read(Source.of(labels), reading);
    table.notes().forEach(note -> warnings.accept(labels + ": " + note));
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
      try {
        CheckpointFiles.open(file).close();
        models.add(new LabelledModel(input.relativeName(), () -> CheckpointFiles.open(file), row));
      } catch (InputException unreadable) {
        warnings.accept("skipped " + unreadable.getMessage());
      }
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
}
