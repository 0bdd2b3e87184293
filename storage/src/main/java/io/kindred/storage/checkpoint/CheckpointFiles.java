package io.kindred.storage.checkpoint;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.LfsPointer;
import io.kindred.storage.checkpoint.flax.FlaxFormat;
import io.kindred.storage.checkpoint.gguf.GgufFormat;
import io.kindred.storage.checkpoint.keras.KerasFormat;
import io.kindred.storage.checkpoint.numpy.NumpyFormat;
import io.kindred.storage.checkpoint.onnx.OnnxFormat;
import io.kindred.storage.checkpoint.packed.PackedWeights;
import io.kindred.storage.checkpoint.packed.Unpacking;
import io.kindred.storage.checkpoint.safetensors.SafetensorsFormat;
import io.kindred.storage.checkpoint.tensorflow.BundleFormat;
import io.kindred.storage.checkpoint.tensorflow.GraphDefFormat;
import io.kindred.storage.checkpoint.tensorflow.TfjsFormat;
import io.kindred.storage.checkpoint.tflite.TfliteFormat;
import io.kindred.storage.checkpoint.torch.TorchLegacyFormat;
import io.kindred.storage.checkpoint.torch.TorchZipFormat;
import io.kindred.storage.text.Notes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Opens checkpoints of any supported format, chosen by content. No code from a file ever runs. */
@PublicApi(Tier.ADVANCED)
public final class CheckpointFiles {
  /** The reason given for a sound file with nothing in it. */
  public static final String NO_TENSORS = "holds no tensors of real numbers, so no model";

  /** The reason given for a file whose tensors all belong to a training run. */
  public static final String ONLY_TRAINING_STATE =
      "holds only optimizer state or other training state, and no model";

  /** Formats with a signature come before those told by their structure. */
  private static final List<CheckpointFormat> FORMATS =
      List.of(
          new TorchZipFormat(),
          new TorchLegacyFormat(),
          new NumpyFormat(),
          new KerasFormat(),
          new GgufFormat(),
          new TfliteFormat(),
          new SafetensorsFormat(),
          new OnnxFormat(),
          new ShardIndexFormat(),
          new PipelineFormat(),
          new TfjsFormat(),
          new BundleFormat(),
          new GraphDefFormat(),
          new FlaxFormat(),
          new ArchiveFormat());

  private CheckpointFiles() {}

  /**
   * Opens a file, or a folder that holds exactly one model.
   *
   * @throws InputException if it cannot be read, is damaged, or holds no model
   */
  public static Checkpoint open(Path path) {
    return open(Files.isDirectory(path) ? ModelFolder.onlyModel(path) : path, format -> true);
  }

  /** Opens one file, if its format is among those allowed. */
  static Checkpoint open(Path file, Predicate<CheckpointFormat> allowed) {
    Checkpoint read = read(file, allowed);
    Notes notes = new Notes();
    JsonNode config = Sidecars.config(file, notes);
    Unpacking unpacking =
        PackedWeights.unpack(ModelTensors.of(read), Sidecars.quantisation(file, config, notes));
    List<StoredTensor> tensors = unpacking.tensors();
    Map<String, Checkpoint.Unread> unread = new LinkedHashMap<>();
    Stream.concat(read.unread().stream(), unpacking.unread().stream())
        .forEach(part -> unread.putIfAbsent(part.name(), part));
    ShardIndexFormat.otherShards(file, read).ifPresent(part -> unread.put(part.name(), part));
    Metadata attributes =
        read.attributes().with(Sidecars.settings(file, tensors)).with(Sidecars.network(file));
    attributes = attributes.with(StatedBase.of(file, attributes, config));
    Sidecars.noteLegacyText(file, notes);
    attributes = attributes.with(UnreadWarning.attribute(notes));
    return new Checkpoint(
        read.source(),
        read.format(),
        tensors,
        attributes,
        new ModelFiles(file, read.resources()),
        read.graph(),
        List.copyOf(unread.values()));
  }

  /**
   * Whether {@link #open} should be tried: also for a damaged checkpoint or a Git LFS pointer to
   * one, so that it is reported rather than passed over. A folder counts if it holds one model.
   */
  public static boolean recognises(Path path) {
    if (Files.isDirectory(path)) {
      try {
        return ModelFolder.models(path).size() == 1;
      } catch (InputException unreadable) {
        return false;
      }
    }
    try {
      Bytes content = Bytes.of(path);
      return formatOf(content).isPresent()
          || UnreadFormats.refusal(path, content).isPresent()
          || BrokenFiles.standsForCheckpoint(path, content);
    } catch (InputException unreadable) {
      return BrokenFiles.hasCheckpointExtension(path);
    }
  }

  /**
   * The existing files that belong to the model at this path and are no models of their own:
   * shards, external data and settings. It never throws: {@link #open} reports what is wrong.
   */
  public static List<Path> companions(Path path) {
    List<Path> companions = new ArrayList<>();
    try {
      Path file = Files.isDirectory(path) ? ModelFolder.onlyModel(path) : path;
      companions.addAll(Sidecars.files(file));
      companions.addAll(parts(file));
      companions.removeIf(companion -> companion.normalize().equals(file.normalize()));
    } catch (InputException damaged) {
      // What was found before the fault still belongs to the model.
    }
    return List.copyOf(companions);
  }

  /** The existing files that this one refers to; none if it is damaged. */
  static List<Path> parts(Path file) {
    try {
      Bytes content = Bytes.of(file);
      return formatOf(content).map(format -> format.parts(file, content)).orElse(List.of());
    } catch (InputException damaged) {
      return List.of();
    }
  }

  /** The files beside a model on which its reading depends, some of which may not exist. */
  public static List<Path> dependencies(Path path) {
    List<Path> files = new ArrayList<>(companions(path));
    StandardNames.CONSULTED.forEach(name -> files.add(path.resolveSibling(name)));
    return files;
  }

  /** Reads one file without its settings, if its format is among those allowed. */
  static Checkpoint read(Path file, Predicate<CheckpointFormat> allowed) {
    Bytes content = LfsPointer.refuse(Bytes.of(file));

    return formatOf(content)
        .filter(allowed)
        .orElseThrow(
            () ->
                content.error(
                    UnreadFormats.refusal(file, content)
                        .orElseGet(() -> BrokenFiles.diagnose(content))))
        .read(file, content);
  }

  /** See {@link CheckpointFormat#isLastResort}; so is a file in a format that is not read. */
  static boolean isLastResort(Path file) {
    try {
      Bytes content = Bytes.of(file);
      return formatOf(content)
          .map(CheckpointFormat::isLastResort)
          .orElseGet(() -> UnreadFormats.refusal(file, content).isPresent());
    } catch (InputException unreadable) {
      return false;
    }
  }

  private static Optional<CheckpointFormat> formatOf(Bytes content) {
    return Stream.concat(PluginCheckpointFormat.all().stream(), FORMATS.stream())
        .filter(format -> format.recognises(content))
        .findFirst();
  }
}
