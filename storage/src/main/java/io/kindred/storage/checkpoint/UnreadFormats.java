package io.kindred.storage.checkpoint;

import io.kindred.storage.checkpoint.binary.Bytes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The formats that are known but not read, so that a refusal can name them. */
final class UnreadFormats {
  private static final String CONVERT = "convert it to safetensors or ONNX";

  /** A format whose binary files have such a name and start in such a way. */
  private record Known(String what, Pattern name, Pattern start, String advice) {
    Known(String what, String name, String start, String advice) {
      this(what, Pattern.compile("(?is)" + name), Pattern.compile("(?s)" + start), advice);
    }
  }

  private static final List<Known> KNOWN =
      List.of(
          new Known(
              "a TensorFlow checkpoint without its index",
              ".*\\.data-\\d{5}-of-\\d{5}",
              "",
              "open the .index file that belongs beside it"),
          new Known(
              "an Orbax checkpoint",
              "manifest\\.ocdbt",
              "",
              "save it with flax.serialization, or as safetensors"),
          new Known("a Core ML model", ".*\\.mlmodel", "", CONVERT),
          new Known("a Caffe model", ".*\\.caffemodel", "", CONVERT),
          new Known(
              "a Darknet model",
              ".*\\.weights",
              "[\\x00-\\x02]\\x00{3}[\\x00-\\x09]\\x00{3}",
              CONVERT),
          new Known("an MXNet model", ".*\\.params", "\\x12\\x01\\x00{6}", CONVERT),
          new Known("a PaddlePaddle model", ".*\\.pdi?params", "", CONVERT),
          new Known(
              "a TensorRT engine",
              ".*\\.(engine|plan|trt)",
              "",
              "use the model that it was built from"),
          new Known(
              "an ExecuTorch program",
              ".*",
              "...\\x00ET\\d\\d",
              "use the model that it was exported from"),
          new Known(
              "an ONNX Runtime (.ort) model",
              ".*",
              "...\\x00ORTM",
              "use the ONNX file that it was made from"),
          new Known(
              "a GGML model, from before GGUF",
              ".*",
              "(lmgg|fmgg|tjgg|algg)",
              "convert it to GGUF"),
          new Known("a llamafile", ".*\\.llamafile", "", "unzip the GGUF file that it holds"),
          new Known("a Torch7 model", ".*\\.t7", "", CONVERT),
          new Known("an MNN model", ".*\\.mnn", "", CONVERT),
          new Known("an RKNN model", ".*\\.rknn", "", CONVERT),
          new Known("a joblib pickle", ".*\\.joblib", "", CONVERT),
          new Known("a NeMo archive without a model_weights.ckpt", ".*\\.nemo", "", CONVERT),
          new Known(
              "a plain Python pickle",
              ".*\\.(pth?|ckpt)",
              "\\x80[\\x02-\\x05]",
              "save it with torch.save, or as safetensors"));

  /** Formats whose weights are a bare {@code NAME.bin}, by the extension of the file beside it. */
  private static final Map<String, String> DESCRIBED =
      Map.of(".xml", "an OpenVINO model", ".param", "an ncnn model");

  private UnreadFormats() {}

  /** The refusal of a file that no reader recognises. */
  static Optional<String> refusal(Path file, Bytes content) {
    String name = String.valueOf(file.getFileName());
    if (name.endsWith(".bin") && content.length() > 0) {
      for (Map.Entry<String, String> format : new TreeMap<>(DESCRIBED).entrySet()) {
        if (Files.exists(file.resolveSibling(name.replaceFirst("\\.bin$", format.getKey())))) {
          return Optional.of(refusal(format.getValue(), CONVERT));
        }
      }
    }

    String head = content.head(256);
    return KNOWN.stream()
        .filter(
            format -> format.name.matcher(name).matches() && format.start.matcher(head).lookingAt())
        .filter(format -> head.chars().anyMatch(c -> c < '\t' || c > '~'))
        .findFirst()
        .map(format -> refusal(format.what, format.advice));
  }

  private static String refusal(String what, String advice) {
    return what + ", which Kindred does not read; " + advice;
  }
}
