package io.kindred.storage.checkpoint;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The names under which Hugging Face's libraries save one model in several formats and precisions.
 */
public final class StandardNames {
  static final String CONFIG = "config.json";
  static final String GPTQ_CONFIG = "quantize_config.json";
  static final String CARD = "README.md";

  /** What opening a model reads from its folder, though it may belong to something else there. */
  public static final List<String> CONSULTED = List.of(CONFIG, GPTQ_CONFIG, CARD);

  private static final String PIPELINE = "model_index.json";
  private static final String SAVED_MODEL = "saved_model.pb";
  private static final List<String> EXTENSIONS =
      List.of("safetensors", "bin", "h5", "msgpack", "onnx", "ot", "tflite");
  private static final Pattern WEIGHTS =
      Pattern.compile(
          "(?<stem>(?:diffusion_)?(?:pytorch_|tf_|flax_|rust_|adapter_|openvino_)?model|consolidated)"
              + "(?<variant>\\.(?:fp\\d+|bf16|non_ema|ema))?(?<shard>-\\d{5}-of-\\d{5})?"
              + "\\.(?<extension>"
              + String.join("|", EXTENSIONS)
              + ")(?<index>\\.index(?<indexVariant>\\.\\w+)?\\.json)?");
  private static final Pattern TRAINING_STATE =
      Pattern.compile("(optimizer|scheduler|scaler|training_args|rng_state(_\\d+)?)\\.(pth?|bin)");

  private StandardNames() {}

  /**
   * The file that stands for the model among those of one folder: a pipeline, else the model before
   * an adapter, full precision before a variant, and safetensors before other formats.
   */
  public static Optional<String> preferred(Collection<String> paths) {
    return paths.stream()
        .filter(path -> rank(path) >= 0)
        .min(
            Comparator.comparingInt(StandardNames::rank)
                .thenComparing(Comparator.comparingInt(String::length))
                .thenComparing(Comparator.naturalOrder()));
  }

  /** Whether the file is the folder's model in some format, or a shard of that. */
  public static boolean isAlternative(String path) {
    return WEIGHTS.matcher(fileName(path)).matches();
  }

  public static boolean isAdapter(String path) {
    return fileName(path).startsWith("adapter_");
  }

  /** Whether trainers save such a file beside a model, in the same format. */
  public static boolean isTrainingState(String path) {
    return TRAINING_STATE.matcher(fileName(path)).matches();
  }

  /** Whether the model of such a file lies in the folders beside it. */
  public static boolean hasSubfolders(String path) {
    return fileName(path).equals(PIPELINE) || fileName(path).equals(SAVED_MODEL);
  }

  /** Lower is better; negative for a file that cannot stand for a model. */
  private static int rank(String path) {
    Matcher name = WEIGHTS.matcher(fileName(path));
    if (!name.matches() || name.group("shard") != null) {
      return fileName(path).equals(PIPELINE) ? 0 : -1;
    }
    boolean variant =
        name.group("variant") != null
            || name.group("indexVariant") != null
            || name.group("stem").equals("consolidated");
    int format = EXTENSIONS.indexOf(name.group("extension"));
    return 1 + (isAdapter(path) ? 100 : 0) + (format > 1 ? 40 : 0) + (variant ? 10 : 0) + format;
  }

  private static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
