package io.kindred.embedders.kan;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Optional;

/** Finds the KAN in a checkpoint, whichever library wrote it. */
public final class KanCheckpoints {
  private static final String PYKAN = "act_fun.0.coef";
  private static final String EFFICIENT_KAN = "layers.0.spline_weight";

  private KanCheckpoints() {}

  /** Whether it has the tensors by which {@link #read} knows a KAN. */
  public static boolean recognises(Checkpoint checkpoint) {
    return prefix(checkpoint, PYKAN).isPresent() || prefix(checkpoint, EFFICIENT_KAN).isPresent();
  }

  /**
   * Reads the KAN of pykan 0.2 or efficient-kan.
   *
   * @throws InputException with the reason, if the checkpoint holds anything else
   */
  public static Kan read(Checkpoint checkpoint) {
    Optional<String> pykan = prefix(checkpoint, PYKAN);
    if (pykan.isPresent()) {
      if (prefix(checkpoint, "biases.0.weight").isPresent()) {
        throw new InputException(
            checkpoint.source(),
            "it has the layout of pykan 0.0.x (flat splines and 'biases.N.weight'), "
                + "and only that of pykan 0.2 is read");
      }
      return new PykanReader(new KanTensors(checkpoint, pykan.get()), checkpoint.attributes())
          .read();
    }
    Optional<String> efficient = prefix(checkpoint, EFFICIENT_KAN);
    if (efficient.isPresent()) {
      return EfficientKanReader.read(new KanTensors(checkpoint, efficient.get()));
    }
    throw new InputException(
        checkpoint.source(),
        prefix(checkpoint, "rbf.grid").isPresent()
            ? "it is a FastKAN, whose edges are radial basis functions and not B-splines"
            : "it is not a KAN: it has neither pykan's tensor '%s' nor efficient-kan's '%s'"
                .formatted(PYKAN, EFFICIENT_KAN));
  }

  private static Optional<String> prefix(Checkpoint checkpoint, String ending) {
    return checkpoint.tensors().stream()
        .map(StoredTensor::name)
        .filter(name -> name.equals(ending) || name.endsWith("." + ending))
        .map(name -> name.substring(0, name.length() - ending.length()))
        .findFirst();
  }
}
