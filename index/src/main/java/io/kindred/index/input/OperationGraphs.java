package io.kindred.index.input;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The graphs of operations that the mode {@code architecture} compares. Only ONNX has them. */
public final class OperationGraphs {
  private static final String ONNX = "onnx";

  private OperationGraphs() {}

  /** The operations of the model that was opened from this source, if its format keeps any. */
  public static Optional<Graph> of(Source source, Checkpoint checkpoint) {
    if (!checkpoint.format().equals(ONNX)) {
      return Optional.empty();
    }
    // The source may be the model's folder.
    Source file = source.path().isPresent() ? Source.of(Path.of(checkpoint.source())) : source;
    List<Graph> graphs = new ArrayList<>();
    GraphFiles.read(
        file, ReadOptions.DEFAULT.withFormat(ONNX), record -> graphs.add(record.parse().graph()));
    return graphs.stream().filter(graph -> graph.nodeCount() > 0).findFirst();
  }

  /** Whether any of the files is an ONNX model. */
  public static boolean anyIn(List<Input> inputs) {
    return inputs.stream().map(Input::source).anyMatch(OperationGraphs::isOnnx);
  }

  private static boolean isOnnx(Source source) {
    try {
      return Uploads.withCheckpoint(source, checkpoint -> checkpoint.format().equals(ONNX));
    } catch (InputException unreadable) {
      return false; // Indexing it will name the fault.
    }
  }
}
