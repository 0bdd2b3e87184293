package io.kindred.storage.checkpoint.keras;

import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.ZipArchive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An HDF5 file with a whole model or only weights, or a {@code .keras} archive around one. */
public final class KerasFormat implements CheckpointFormat {
  private static final String HDF5_SIGNATURE = "\u0089HDF\r\n\u001a\n";
  private static final String WEIGHTS = "model.weights.h5";
  private static final String CONFIG = "config.json";

  @Override
  public boolean recognises(Bytes content) {
    // A truncated archive has no directory, but still starts with Keras's note of its version.
    return isHdf5(content)
        || ZipArchive.peek(content).contains(WEIGHTS)
        || (content.head(2).equals("PK") && content.head(128).contains("{\"keras_version\""));
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    List<Checkpoint.Unread> unread = new ArrayList<>();
    List<StoredTensor> tensors =
        isHdf5(content)
            ? KerasWeights.read(content, List.of(), unread)
            : fromArchive(content, unread);
    return new Checkpoint(
        content.place(),
        "keras",
        tensors,
        Metadata.EMPTY,
        () -> {},
        () ->
            configuration(content)
                .flatMap(
                    text ->
                        KerasOperations.read(
                            BoundedJson.object(text, "the model's configuration"),
                            tensors,
                            !isHdf5(content))),
        unread);
  }

  private static Optional<Bytes> configuration(Bytes content) {
    return isHdf5(content)
        ? KerasWeights.configuration(content)
        : Optional.of(new ZipArchive(content).read(CONFIG));
  }

  private static List<StoredTensor> fromArchive(Bytes content, List<Checkpoint.Unread> unread) {
    ZipArchive archive = new ZipArchive(content);
    return KerasWeights.read(archive.read(WEIGHTS), layerGroups(archive), unread);
  }

  private static List<String> layerGroups(ZipArchive archive) {
    try {
      return LayerOrder.groupsOf(BoundedJson.object(archive.read(CONFIG), CONFIG));
    } catch (InputException unusable) {
      // The configuration only orders the layers; their weights are whole without it.
      return List.of();
    }
  }

  private static boolean isHdf5(Bytes content) {
    return content.head(HDF5_SIGNATURE.length()).equals(HDF5_SIGNATURE);
  }
}
