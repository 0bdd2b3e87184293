package io.kindred.storage.checkpoint.keras;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.jhdf.ObjectHeader;
import io.jhdf.exceptions.HdfException;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Walks an HDF5 file, and collects the tensors that are not training state. */
final class KerasWeights {
  private static final Pattern TRAINING_STATE =
      Pattern.compile("(.*_)?optimizer(_weights)?|_?(compiled?_)?metrics");
  private static final String WHOLE_MODEL_ROOT = "model_weights";
  private static final int MAX_DEPTH = 64;

  private final Bytes file;
  private final HdfTree tree;
  private final HdfDatasets datasets;
  private final List<String> layerGroups;
  private final Set<Long> visitedGroups = new HashSet<>();
  private boolean metTrainingState;
  private int objects;

  private KerasWeights(Bytes file, List<String> layerGroups, List<Checkpoint.Unread> unread) {
    this.file = file;
    this.tree = new HdfTree(file);
    this.datasets = new HdfDatasets(file, tree, unread);
    this.layerGroups = layerGroups;
  }

  /** The model's tensors, given the order of the groups under {@code layers} where it is known. */
  static List<StoredTensor> read(
      Bytes file, List<String> layerGroups, List<Checkpoint.Unread> unread) {
    return guarded(file, () -> new KerasWeights(file, layerGroups, unread).tensors());
  }

  /** The JSON that a file of a whole model has beside its weights. */
  static Optional<Bytes> configuration(Bytes file) {
    return guarded(
        file,
        () -> {
          HdfTree tree = new HdfTree(file);
          return tree.strings(tree.object(tree.rootAddress()), "model_config").stream()
              .findFirst()
              .map(text -> Bytes.of(file.place(), text.getBytes(UTF_8)));
        });
  }

  private static <T> T guarded(Bytes file, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException | OutOfMemoryError e) {
      // jHDF wraps our exceptions, throws any kind for damage, and sizes some arrays as told.
      String detail = "a record ends early";
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException known) {
          throw known;
        }
        if (cause instanceof HdfException) {
          detail = String.valueOf(cause.getMessage());
        }
      }
      throw new InputException(file.place(), "damaged or unsupported HDF5: " + detail, e);
    }
  }

  private List<StoredTensor> tensors() {
    ObjectHeader root = tree.object(tree.rootAddress());
    Long weights = tree.members(root).get(WHOLE_MODEL_ROOT);
    List<StoredTensor> tensors = collect(weights == null ? root : tree.object(weights), "", 0);
    if (tensors.isEmpty() && metTrainingState) {
      throw file.error(CheckpointFiles.ONLY_TRAINING_STATE);
    }
    TensorHeader.requireBacked(file.place(), tensors, file.length());
    return tensors;
  }

  private List<StoredTensor> collect(ObjectHeader object, String path, int depth) {
    TensorHeader.requireFew(file.place(), ++objects);
    if (depth > MAX_DEPTH) {
      throw file.error("its groups are too deeply nested");
    }
    if (HdfDatasets.isDataset(object)) {
      return datasets.tensor(path, object).stream().toList();
    }
    if (!visitedGroups.add(object.getAddress())) {
      return List.of();
    }
    String prefix = path.isEmpty() ? "" : path + ".";
    List<String> layerNames = tree.strings(object, "layer_names");
    Map<String, Long> members = tree.members(object);
    List<StoredTensor> tensors = new ArrayList<>();
    List<String> listed = path.equals("layers") ? layerGroups : layerNames;
    for (String name : LayerOrder.sort(members.keySet(), listed)) {
      if (TRAINING_STATE.matcher(name).matches() && !layerNames.contains(name)) {
        metTrainingState = true;
      } else {
        ObjectHeader member = tree.object(requireNonNull(members.get(name)));
        tensors.addAll(collect(member, prefix + name, depth + 1));
      }
    }
    List<String> weightNames = tree.strings(object, "weight_names");
    return weightNames.isEmpty() ? tensors : inListedOrder(tensors, prefix, weightNames);
  }

  private static List<StoredTensor> inListedOrder(
      List<StoredTensor> tensors, String prefix, List<String> weightNames) {
    Map<String, Integer> ranks = new HashMap<>();
    weightNames.forEach(name -> ranks.putIfAbsent(prefix + name.replace('/', '.'), ranks.size()));
    return tensors.stream()
        .sorted(Comparator.comparingInt(t -> ranks.getOrDefault(t.name(), Integer.MAX_VALUE)))
        .toList();
  }
}
