package io.kindred.storage.checkpoint.pickle;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import io.kindred.storage.checkpoint.pickle.TensorBranch.Role;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * The tensors of a pickle that belong to the model, without the state of its training.
 *
 * @param root the dotted keys that wrap the whole model, which its tensors' names leave out
 * @param leftOut the keys whose tensors were taken for training state
 */
public record PickledModel(
    List<StoredTensor> tensors, String root, List<String> leftOut, List<Checkpoint.Unread> unread) {
  private static final Pattern PACKED_LINEAR = Pattern.compile("(_packed_params\\.){2}([01])$");
  private static final int MAX_NAME_CHARACTERS = 1 << 25;

  /**
   * Finds the model in an unpickled value.
   *
   * @param prefix starts every name; may be empty
   * @throws InputException if there is only training state
   */
  public static PickledModel in(
      String place, String prefix, Object pickle, List<TensorDecoder> decoders) {
    BranchFinder finder =
        new BranchFinder(place, object -> decoders.stream().anyMatch(d -> d.accepts(object)));
    Optional<TensorBranch> found = finder.find(pickle);
    if (found.isEmpty()) {
      return new PickledModel(List.of(), "", List.of(), List.of());
    }
    Set<String> leftOut = new LinkedHashSet<>();
    TensorBranch model =
        TrainingState.remove(found.get(), leftOut)
            .orElseThrow(() -> new InputException(place, CheckpointFiles.ONLY_TRAINING_STATE));
    StringJoiner root = new StringJoiner(".");
    while (isWrapper(model)) {
      model = model.children().get(0);
      root.add(model.key());
    }
    Map<String, PyObject> named = new LinkedHashMap<>();
    new Namer(place, named).name(model, prefix);
    List<StoredTensor> tensors = new ArrayList<>();
    named.forEach(
        (name, object) ->
            decoders.stream()
                .filter(decoder -> decoder.accepts(object))
                .forEach(decoder -> tensors.addAll(decoder.decode(name, object))));
    List<Checkpoint.Unread> unread =
        decoders.stream().flatMap(decoder -> decoder.unread().stream()).toList();
    return new PickledModel(tensors, root.toString(), List.copyOf(leftOut), unread);
  }

  /** The model as a checkpoint of this format. */
  public Checkpoint toCheckpoint(String source, String format) {
    Map<String, Object> attributes = new LinkedHashMap<>();
    if (!root.isEmpty()) {
      attributes.put("root", root);
    }
    if (!leftOut.isEmpty()) {
      attributes.put("left_out", leftOut);
    }
    return new Checkpoint(
        source, format, tensors, Metadata.of(attributes), () -> {}, Optional::empty, unread);
  }

  private static boolean isWrapper(TensorBranch branch) {
    return branch.role() != Role.MODULE
        && branch.children().size() == 1
        && branch.children().get(0).role() != Role.TENSOR;
  }

  /** Gives each tensor its dotted name. */
  private static final class Namer {
    private final String place;
    private final Map<String, PyObject> named;
    private long characters;

    Namer(String place, Map<String, PyObject> named) {
      this.place = place;
      this.named = named;
    }

    void name(TensorBranch branch, String path) {
      characters += path.length();
      if (path.length() > TensorHeader.MAX_NAME || characters > MAX_NAME_CHARACTERS) {
        throw new InputException(place, "its tensors' names are too long");
      }
      if (branch.role() == Role.TENSOR) {
        String name = path.isEmpty() ? "tensor" : unpacked(path);
        named.put(named.containsKey(name) ? name + "#" + named.size() : name, branch.object());
      }
      for (TensorBranch child : branch.children()) {
        name(child, path.isEmpty() ? child.key() : path + "." + child.key());
      }
    }

    /** A quantised linear layer saves its weight and bias as a pair; they get their names back. */
    private static String unpacked(String path) {
      return PACKED_LINEAR
          .matcher(path)
          .replaceFirst(m -> m.group(2).equals("0") ? "weight" : "bias");
    }
  }
}
