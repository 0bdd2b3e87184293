package io.kindred.storage.checkpoint.packed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.List;
import java.util.Optional;

/** Finds packed weights by the names, types and shapes of a model's tensors. */
public final class PackedWeights {
  /**
   * A layout that is recognised but not unpacked: its codes, and a tensor that lies beside them.
   */
  private record Foreign(String library, String codes, String beside) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign("EXL2", "q_weight", "q_scale"),
          new Foreign("EXL3", "trellis", "suh"),
          new Foreign("HQQ", "W_q", "scale"),
          new Foreign("AQLM", "codes", "codebooks"),
          new Foreign("Marlin", "B", "s"),
          new Foreign("QuIP#", "Qidxs", "SU"),
          new Foreign("Quanto", "_data", "_scale"),
          new Foreign("a sparse bitmask", "compressed", "bitmask"));

  private PackedWeights() {}

  /**
   * Unpacks a model.
   *
   * @param config the quantiser's settings; a missing node if there are none
   */
  public static Unpacking unpack(List<StoredTensor> tensors, JsonNode config) {
    List<PackingScheme> schemes =
        List.of(
            new Gptq(config),
            new BitsAndBytes(),
            new Mlx(config),
            new Microscaling(),
            new CompressedTensors(config),
            PackedWeights::foreign);
    Unpacking unpacking = new Unpacking(tensors);
    for (StoredTensor tensor : tensors) {
      Parts parts = new Parts(tensor, unpacking.byName());
      if (unpacking.attempt(tensor, () -> firstOf(schemes, parts))) {
        unpacking.drop(parts.taken());
      }
    }
    return unpacking;
  }

  private static Optional<StoredTensor> firstOf(List<PackingScheme> schemes, Parts parts) {
    for (PackingScheme scheme : schemes) {
      Optional<StoredTensor> weight = scheme.unpack(parts);
      if (weight.isPresent()) {
        return weight;
      }
    }
    return Optional.empty();
  }

  private static Optional<StoredTensor> foreign(Parts parts) {
    StoredTensor codes = parts.codes();
    boolean whole = codes.kind() == StoredTensor.Kind.INTEGER;
    for (Foreign layout : FOREIGN) {
      if (parts.leaf().equals(layout.codes)
          && parts.has(layout.beside)
          && (whole || layout.codes.length() > 1)) {
        throw new PackingException("the layout of " + layout.library + " is not supported");
      }
    }
    PackingException.require(
        !whole || !parts.leaf().equals("weight") || codes.shape().length < 2,
        "it holds whole numbers, and no scale is known");
    return Optional.empty();
  }
}
