package io.kindred.embedders.kan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.checkpoint.binary.TensorOutput;
import io.kindred.storage.checkpoint.torch.TorchWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The three files of pykan's {@code saveckpt(prefix)}, which its {@code loadckpt(prefix)} reads.
 */
public final class PykanFiles {
  private static final String STATE = "_state";
  private static final String CONFIG = "_config.yml";
  private static final String CACHE = "_cache_data";

  private PykanFiles() {}

  /** The file that holds the weights of a prefix. A path that already ends so stays as it is. */
  public static Path state(Path prefix) {
    return prefix.toString().endsWith(STATE) ? prefix : Path.of(prefix + STATE);
  }

  /**
   * Writes a KAN, in float32.
   *
   * @param cache at least one row of inputs, from which pykan plots and prunes
   * @return the {@link #state} file
   */
  public static Path write(Path prefix, Kan kan, double[][] cache) {
    Path state = state(prefix);
    StringBuilder config = new StringBuilder();
    PykanTensors.config(kan)
        .forEach((key, value) -> config.append(key + ": " + yaml(value) + "\n"));
    TensorOutput.replace(
        beside(state, CONFIG), out -> out.write(config.toString().getBytes(UTF_8)));
    TorchWriter.writeTensor(
        beside(state, CACHE),
        PykanTensors.tensor("cache", Arrays.stream(cache), cache.length, kan.width(0)));
    TorchWriter.write(state, PykanTensors.state(kan));
    return state;
  }

  /**
   * The last batch of inputs that pykan saw, if it lies beside a state file.
   *
   * @throws InputException if the cache is damaged or does not fit the KAN
   */
  public static Optional<double[][]> cachedInputs(Path state, Kan kan) {
    if (!state.toString().endsWith(STATE) || !Files.isRegularFile(beside(state, CACHE))) {
      return Optional.empty();
    }
    try (Checkpoint cache = CheckpointFiles.open(beside(state, CACHE))) {
      KanTensors tensors = new KanTensors(cache, "");
      String name = cache.tensors().get(0).name();
      int rows = tensors.shape(name, 2)[0];
      double[] values = tensors.take(name, rows, kan.width(0));
      return Optional.of(NumberTables.split(values, kan.width(0)));
    } catch (InputException e) {
      // Before its first forward pass, pykan caches None.
      if (e.reason().equals(CheckpointFiles.NO_TENSORS)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static Path beside(Path state, String ending) {
    String name = state.toString();
    return Path.of(name.substring(0, name.length() - STATE.length()) + ending);
  }

  private static String yaml(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(PykanFiles::yaml).collect(Collectors.joining(", ", "[", "]"));
    }
    return value instanceof String ? "'" + value + "'" : value.toString();
  }
}
