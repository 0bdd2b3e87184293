package io.kindred.storage.checkpoint;

import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;

/** Files that no format recognises, though their names say that they were meant as checkpoints. */
final class BrokenFiles {
  private static final Pattern CHECKPOINT_EXTENSION =
      Pattern.compile(
          "(?is).*\\.(safetensors|pth?|ckpt|onnx|gguf|keras|h5|hdf5|np[yz]|tflite|nemo)");

  /** Names that checkpoints share with other files. */
  private static final Pattern POSSIBLE_NAME =
      Pattern.compile("(?is).*(\\.(bin|pkl|th|ptl|pth\\.tar|model|weights|msgpack|pb)|_state)");

  private static final int SHORTEST_HEADER = 32;

  private BrokenFiles() {}

  static boolean hasCheckpointExtension(Path file) {
    return CHECKPOINT_EXTENSION.matcher(String.valueOf(file.getFileName())).matches();
  }

  /** Whether this is what a failed download or copy of a checkpoint leaves behind. */
  static boolean standsForCheckpoint(Path file, Bytes content) {
    if (LfsPointer.matches(content)) {
      return hasCheckpointExtension(file)
          || POSSIBLE_NAME.matcher(String.valueOf(file.getFileName())).matches();
    }
    return hasCheckpointExtension(file)
        && (content.length() < SHORTEST_HEADER || isWebPage(content) || isBinary(content));
  }

  /** Why the content cannot be opened. */
  static String diagnose(Bytes content) {
    if (content.length() == 0) {
      return "truncated: the file is empty";
    }
    if (isWebPage(content)) {
      return "a web page, not a checkpoint; download the raw file";
    }
    if (content.length() < SHORTEST_HEADER) {
      return "truncated, or not a checkpoint: it has only " + content.length() + " bytes";
    }
    if (content.head(2).equals("PK")) {
      return "a zip archive that is truncated or holds no PyTorch, NumPy or Keras model";
    }
    return "not a checkpoint in a known format (safetensors, PyTorch, ONNX, NumPy, Keras, GGUF,"
        + " TensorFlow, TFLite, TensorFlow.js, Flax)";
  }

  private static boolean isWebPage(Bytes content) {
    String head = content.head(256).strip().toLowerCase(Locale.ROOT);
    return head.startsWith("<!doctype html") || head.startsWith("<html");
  }

  private static boolean isBinary(Bytes content) {
    return content.head(256).chars().anyMatch(c -> c < '\t');
  }
}
