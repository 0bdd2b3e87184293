package io.kindred.storage.checkpoint;

import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.onnx.OnnxFormat;
import io.kindred.storage.checkpoint.packed.UnpackedTensor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A file as release 0.1.0 read it, which is what sketches of format 1 describe. It unpacked
 * nothing, and passed over NumPy's bfloat16 arrays and the Constant nodes beside ONNX initializers.
 *
 * @param then what that release saw
 * @param now what is seen today
 * @param sawAll whether it saw every tensor, though perhaps packed
 */
public record EarlierReading(Checkpoint then, Checkpoint now, boolean sawAll) {
  /** Opens both readings for the length of one call, which is made only if they differ. */
  public static <T> Optional<T> ifDifferent(Path path, Function<EarlierReading, Optional<T>> use) {
    Path file = Files.isDirectory(path) ? ModelFolder.onlyModel(path) : path;
    try (Checkpoint now = CheckpointFiles.open(file)) {
      List<StoredTensor> stored = UnpackedTensor.asStored(now.tensors());
      boolean packed = now.tensors().stream().anyMatch(UnpackedTensor.class::isInstance);
      if (!packed && !now.format().matches("numpy|onnx")) {
        return Optional.empty();
      }
      try (Checkpoint raw = CheckpointFiles.read(file, format -> true)) {
        List<StoredTensor> seen = seen(file, raw);
        Set<String> names = seen.stream().map(StoredTensor::name).collect(Collectors.toSet());
        boolean sawAll = stored.stream().map(StoredTensor::name).allMatch(names::contains);
        if (seen.isEmpty() || (sawAll && !packed)) {
          return Optional.empty();
        }
        List<StoredTensor> model = ModelTensors.of(withTensors(now, seen));
        return use.apply(new EarlierReading(withTensors(now, model), now, sawAll));
      }
    }
  }

  private static List<StoredTensor> seen(Path file, Checkpoint raw) {
    return switch (raw.format()) {
      case "onnx" -> OnnxFormat.initializers(file, Bytes.of(file));
      case "numpy" -> raw.tensors().stream().filter(t -> !t.dtype().equals("bf16")).toList();
      default -> raw.tensors();
    };
  }

  private static Checkpoint withTensors(Checkpoint model, List<StoredTensor> tensors) {
    return new Checkpoint(model.source(), model.format(), tensors, model.attributes(), () -> {});
  }
}
