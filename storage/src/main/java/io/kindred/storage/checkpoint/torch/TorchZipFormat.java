package io.kindred.storage.checkpoint.torch;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.ZipArchive;
import io.kindred.storage.checkpoint.pickle.PickledModel;
import io.kindred.storage.checkpoint.pickle.Unpickler;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Collection;
import java.util.regex.Pattern;

/**
 * The zip archive that PyTorch has written since version 1.6, TorchScript included: a folder with
 * the pickle {@code data.pkl}, and each storage's bytes in {@code data/KEY}.
 */
public final class TorchZipFormat implements CheckpointFormat {
  private static final Pattern PICKLE = Pattern.compile("[^/]*/data\\.pkl");

  /** A truncated archive shows only its first entry, which for TorchScript is a storage. */
  private static final Pattern FIRST_STORAGE = Pattern.compile("[^/]*/data/0");

  @Override
  public boolean recognises(Bytes content) {
    Collection<String> names = ZipArchive.peek(content);
    return names.stream().anyMatch(PICKLE.asMatchPredicate())
        || (names.size() == 1 && names.stream().allMatch(FIRST_STORAGE.asMatchPredicate()));
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    if (file.toString().endsWith(".distcp") || ZipArchive.isFollowedByOthers(content)) {
      throw content.error(
          "a part of a PyTorch distributed checkpoint (archives in a row), which Kindred does not read;"
              + " join it with torch.distributed.checkpoint.format_utils.dcp_to_torch_save");
    }
    ZipArchive archive = new ZipArchive(content);
    String folder =
        archive.names().stream()
            .filter(PICKLE.asMatchPredicate())
            .map(name -> name.substring(0, name.indexOf('/') + 1))
            .findFirst()
            .orElseThrow(() -> content.error("damaged: the archive lacks its entry 'data.pkl'"));
    boolean script = archive.names().contains(folder + "constants.pkl");
    PickledModel model = model(content, archive, folder, "data");
    if (script && model.tensors().isEmpty()) {
      // Freezing a TorchScript module turns its weights into constants.
      model = model(content, archive, folder, "constants");
    }
    return model.toCheckpoint(content.place(), script ? "torchscript" : "pytorch");
  }

  private static PickledModel model(Bytes content, ZipArchive archive, String folder, String part) {
    String orderEntry = folder + "byteorder";
    boolean big =
        archive.names().contains(orderEntry) && archive.read(orderEntry).head(3).equals("big");
    ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    Object pickle = new Unpickler(archive.read(folder + part + ".pkl").cursor()).load();
    return TorchTensors.model(
        content, pickle, key -> archive.read(folder + part + "/" + key).order(order));
  }
}
