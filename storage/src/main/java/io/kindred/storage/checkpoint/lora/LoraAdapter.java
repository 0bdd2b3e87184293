package io.kindred.storage.checkpoint.lora;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Pairs the factors of a LoRA adapter saved by PEFT, diffusers, kohya, MLX or loralib. */
public final class LoraAdapter {
  /**
   * One way of naming factors.
   *
   * @param down matches a down factor's name: the module, the marker, and what follows
   * @param upMarker stands in place of the marker in the up factor's name
   * @param transposed whether the factors are stored as [in, rank] and [rank, out]
   */
  private record Scheme(Pattern down, String upMarker, boolean transposed) {
    static Scheme of(String downMarker, String upMarker, boolean transposed) {
      String suffix = "((?:\\.[^.]+)??(?:\\.weight)?)";
      return new Scheme(
          Pattern.compile("(.*?)[._]?(" + Pattern.quote(downMarker) + ")" + suffix),
          upMarker,
          transposed);
    }
  }

  private static final List<Scheme> SCHEMES =
      List.of(
          Scheme.of("lora_A", "lora_B", false), // PEFT, loralib
          Scheme.of("lora_embedding_A", "lora_embedding_B", false), // PEFT
          Scheme.of("lora_down", "lora_up", false), // kohya
          Scheme.of("lora.down", "lora.up", false), // diffusers
          Scheme.of("lora_linear_layer.down", "lora_linear_layer.up", false), // its text encoders
          Scheme.of("lora_a", "lora_b", true), // MLX
          new Scheme(Pattern.compile("()(w_a_)(\\d+)"), "w_b_", false)); // numbered pairs

  private static final Pattern LIBRARY_PARTS =
      Pattern.compile("^base_model\\.model\\.|^lora_(?=unet_|te\\d?_)|(?<=\\.)processor\\.");

  private LoraAdapter() {}

  /**
   * The pairs in the file's order; none if this is no adapter. Other tensors, such as a saved head
   * or a factor without a partner of its rank, stay in the checkpoint as ordinary tensors.
   */
  public static List<LoraPair> pairs(Checkpoint checkpoint) {
    Map<String, StoredTensor> tensors = new HashMap<>();
    checkpoint.tensors().forEach(tensor -> tensors.put(tensor.name(), tensor));
    LoraScales scales = new LoraScales(checkpoint.attributes(), tensors);
    List<LoraPair> pairs = new ArrayList<>();
    for (StoredTensor down : checkpoint.tensors()) {
      if (down.name().contains("lora") || down.name().startsWith("w_a_")) {
        SCHEMES.stream()
            .flatMap(scheme -> pair(scheme, down, tensors, scales).stream())
            .findFirst()
            .ifPresent(pairs::add);
      }
    }
    return pairs;
  }

  /**
   * The base that PEFT or kohya recorded, or empty. Only the last part of a path counts, as the
   * same base may be a hub name here and a local folder there.
   */
  public static String baseName(Checkpoint checkpoint) {
    return Stream.of("base_model_name_or_path", "ss_base_model_version")
        .flatMap(key -> Stream.ofNullable(checkpoint.attributes().asMap().get(key)))
        .findFirst()
        .map(path -> path.toString().replaceAll("[/\\\\]+$", "").replaceAll("^.*[/\\\\]", ""))
        .orElse("");
  }

  private static Optional<LoraPair> pair(
      Scheme scheme, StoredTensor down, Map<String, StoredTensor> tensors, LoraScales scales) {
    Matcher name = scheme.down().matcher(down.name());
    if (!name.matches()) {
      return Optional.empty();
    }
    StoredTensor up =
        tensors.get(down.name().substring(0, name.start(2)) + scheme.upMarker() + name.group(3));
    if (up == null || !isFactor(up) || !isFactor(down)) {
      return Optional.empty();
    }
    // Other libraries use MLX's names without transposing; the rank is the shorter shared side.
    boolean fitsAsStored = up.size() / up.shape()[0] == down.shape()[0];
    boolean fitsTransposed = down.size() / down.shape()[0] == up.shape()[0];
    boolean transposed =
        scheme.transposed()
            && fitsTransposed
            && (!fitsAsStored || up.shape()[0] <= down.shape()[0]);
    if (!transposed && !fitsAsStored) {
      return Optional.empty();
    }
    String stored = name.group(1);
    String module = stored.isEmpty() ? name.group(3) : normalise(stored);
    MatrixView downView = new MatrixView(down, transposed);
    double scale = scales.of(stored, downView.shape()[0]);
    return Optional.of(new LoraPair(module, new MatrixView(up, transposed), downView, scale));
  }

  private static boolean isFactor(StoredTensor tensor) {
    return tensor.shape().length >= 2 && tensor.size() > 0;
  }

  private static String normalise(String module) {
    return LIBRARY_PARTS.matcher(module).replaceAll("");
  }
}
