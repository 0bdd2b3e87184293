package io.kindred.storage.checkpoint;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.TarArchive;
import io.kindred.storage.checkpoint.binary.ZipArchive;
import io.kindred.storage.checkpoint.safetensors.SafetensorsFormat;
import io.kindred.storage.checkpoint.torch.TorchLegacyFormat;
import io.kindred.storage.checkpoint.torch.TorchZipFormat;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A zip or tar archive around one PyTorch or safetensors file, as Stable-Baselines3 and NeMo write.
 */
final class ArchiveFormat implements CheckpointFormat {
  private static final Pattern WEIGHTS =
      Pattern.compile(
          "(?s)(?!__MACOSX/)(.*/)?([^./][^/]*\\.(pth?|ckpt|safetensors)|(pytorch|adapter)_model[^/]*\\.bin)");
  private static final Pattern TRAINING_STATE =
      Pattern.compile(
          "(?s)(.*[./_])?(optimizer|scheduler|scaler|rng_state(_\\d+)?|pytorch_variables)\\.pth?|tensors\\.pth");

  /**
   * Recognising a gzipped file means unpacking it, so the weights must start within these bytes.
   */
  private static final long SEARCHED_BYTES = 64 << 20;

  @Override
  public boolean recognises(Bytes content) {
    if (!TarArchive.mayBe(content)) {
      return ZipArchive.peek(content).stream().anyMatch(ArchiveFormat::isWeights)
          || isStableBaselines(content);
    }
    try (TarArchive tar = new TarArchive(content)) {
      for (Optional<String> name = tar.next(); name.isPresent(); name = tar.next()) {
        if (isWeights(name.get())) {
          return true;
        } else if (tar.position() > SEARCHED_BYTES) {
          break;
        }
      }
      return false;
    } catch (IOException | InputException noArchive) {
      return false;
    }
  }

  /** A truncated archive has no directory, but still starts with the agent's settings. */
  private static boolean isStableBaselines(Bytes content) {
    return List.copyOf(ZipArchive.peek(content)).equals(List.of("data"))
        && content.head(128).contains("\"policy_class\"");
  }

  @Override
  public boolean isLastResort() {
    return true;
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    Map.Entry<String, Bytes> entry =
        TarArchive.mayBe(content) ? fromTar(content) : fromZip(content);
    Bytes inner = entry.getValue();
    try {
      CheckpointFormat format =
          Stream.of(new TorchZipFormat(), new TorchLegacyFormat(), new SafetensorsFormat())
              .filter(candidate -> candidate.recognises(inner))
              .findFirst()
              .orElseThrow(() -> content.error("truncated, or neither PyTorch nor safetensors"));
      return format.read(file, inner);
    } catch (InputException e) {
      throw new InputException(
          content.place(), "in its entry '" + entry.getKey() + "': " + e.reason(), e);
    }
  }

  private static Map.Entry<String, Bytes> fromZip(Bytes content) {
    ZipArchive archive = new ZipArchive(content);
    List<String> names = archive.names().stream().filter(ArchiveFormat::isWeights).toList();
    requireOne(content, names);
    return Map.entry(names.get(0), archive.read(names.get(0)));
  }

  private static Map.Entry<String, Bytes> fromTar(Bytes content) {
    List<String> names = new ArrayList<>();
    Bytes weights = content;
    try (TarArchive tar = new TarArchive(content)) {
      for (Optional<String> name = tar.next(); name.isPresent(); name = tar.next()) {
        if (isWeights(name.get())) {
          names.add(name.get());
          requireOne(content, names);
          weights = tar.read();
        }
      }
      tar.verify();
    } catch (EOFException e) {
      throw new InputException(content.place(), "truncated: the tar archive ends early", e);
    } catch (IOException e) {
      throw new InputException(content.place(), "damaged gzip data: " + e.getMessage(), e);
    }
    requireOne(content, names);
    return Map.entry(names.get(0), weights);
  }

  private static void requireOne(Bytes content, List<String> names) {
    if (names.size() != 1) {
      throw content.error(
          names.isEmpty()
              ? CheckpointFiles.NO_TENSORS
              : "the archive holds several files of weights, such as '%s' and '%s'; unpack it"
                  .formatted(names.get(0), names.get(1)));
    }
  }

  private static boolean isWeights(String name) {
    return WEIGHTS.matcher(name).matches() && !TRAINING_STATE.matcher(name).matches();
  }
}
