package io.kindred.storage.checkpoint;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What every format's tensors go through: empty ones and flattened optimizer state are dropped. */
final class ModelTensors {
  private static final Pattern OPTIMIZER_TENSOR =
      Pattern.compile(
          "^(optimizer|opt_state)[./]|[./](exp_avg|(max_)?exp_avg_sq|momentum_buffer|square_avg)$");

  private ModelTensors() {}

  static List<StoredTensor> of(Checkpoint file) {
    TensorHeader.requireFew(file.source(), file.tensors().size());
    Predicate<String> isOptimizers = OPTIMIZER_TENSOR.asPredicate();
    boolean hasOptimizer = file.tensors().stream().map(StoredTensor::name).anyMatch(isOptimizers);
    Set<String> names = new HashSet<>();
    List<StoredTensor> model = new ArrayList<>();
    for (StoredTensor tensor : file.tensors()) {
      String name = tensor.name();
      if (!names.add(name)) {
        throw new InputException(file.source(), "damaged: two tensors are named '" + name + "'");
      }
      boolean training = hasOptimizer && (isOptimizers.test(name) || name.endsWith(".step"));
      if (tensor.size() > 0 && !training) {
        model.add(tensor);
      }
    }
    if (model.isEmpty() && !file.unread().isEmpty()) {
      Checkpoint.Unread first = file.unread().get(0);
      throw new InputException(
          file.source(),
          "no tensor can be read, such as '" + first.name() + "' (" + first.reason() + ")");
    }
    if (model.isEmpty()) {
      throw new InputException(
          file.source(),
          hasOptimizer ? CheckpointFiles.ONLY_TRAINING_STATE : CheckpointFiles.NO_TENSORS);
    }
    return model;
  }
}
