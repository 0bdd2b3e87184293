package io.kindred.index.train;

import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.LabelledModel;
import io.kindred.embedders.ModelEncoderType;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.input.Selection;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The graphs or models in the files that a {@link TrainingJob} names. */
final class FileItems implements TrainingItems {
  private final TrainingJob job;
  private final Selection selection;

  FileItems(TrainingJob job) {
    this.job = job;
    List<Input> inputs = Inputs.expand(job.paths());
    String encoder = job.encoder();
    Kind kind =
        encoder == null
            ? null
            : Encoders.named(encoder) instanceof ModelEncoderType ? Kind.MODELS : Kind.GRAPHS;
    selection = Selection.of(inputs, kind, job.reading());
  }

  @Override
  public Kind kind() {
    return selection.kind();
  }

  @Override
  public TrainingGraphs graphs() {
    return TrainingGraphs.of(selection.inputs(), job.reading(), job.warnings());
  }

  @Override
  public List<LabelledModel> models(EncoderType type) {
    if (!job.labels().metadata().isEmpty()) {
      throw new InvalidRequestException("a model's file has no metadata to learn; give a table");
    }
    Path labels = job.labels().ofItems();
    Map<String, Metadata> rows =
        labels == null ? null : Training.table(labels, job.reading(), job.warnings()).byId();
    List<LabelledModel> models = new ArrayList<>();
    int unlabelled = 0;
    for (Input input : selection.inputs()) {
      Metadata row = rows == null ? Metadata.EMPTY : rows.get(input.relativeName());
      Path file = input.source().path().orElse(null);
      if (row == null || file == null) {
        unlabelled++;
      } else if (isReadable(file)) {
        models.add(new LabelledModel(input.relativeName(), () -> CheckpointFiles.open(file), row));
      }
    }
    if (models.isEmpty()) {
      throw labels == null || selection.inputs().isEmpty()
          ? new KindredException("found no models to train " + type.name() + " on")
          : new InputException(
              labels.toString(),
              "no row names a readable model; an id is a path below the folder, such as "
                  + selection.inputs().get(0).relativeName());
    }
    if (unlabelled > 0 && labels != null) {
      job.warnings().accept(unlabelled + " models have no row in " + labels + ", and are left out");
    }
    return models;
  }

  private boolean isReadable(Path file) {
    try {
      CheckpointFiles.open(file).close();
      return true;
    } catch (InputException unreadable) {
      job.warnings().accept("skipped " + unreadable.getMessage());
      return false;
    }
  }
}
