package io.kindred.storage.checkpoint;

import io.kindred.storage.Metadata;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/**
 * A trained model's tensors, without optimizer state. They can be read until it is closed.
 *
 * @param source the file's name, for messages
 * @param format such as {@code safetensors}
 * @param tensors the model's non-empty tensors, in the file's order
 * @param attributes settings found in or beside the file, such as {@code lora_alpha} or the entries
 *     of a pykan config under dotted names
 * @param resources what holds the values open
 */
public record Checkpoint(
    String source,
    String format,
    List<StoredTensor> tensors,
    Metadata attributes,
    Closeable resources)
    implements AutoCloseable {
  public Checkpoint {
    tensors = List.copyOf(tensors);
  }

  /** A checkpoint made in memory. */
  public static Checkpoint of(String source, List<? extends StoredTensor> tensors) {
    return new Checkpoint(source, "memory", List.copyOf(tensors), Metadata.EMPTY, () -> {});
  }

  /** The tensor of this name. */
  public Optional<StoredTensor> tensor(String name) {
    return tensors.stream().filter(tensor -> tensor.name().equals(name)).findFirst();
  }

  @Override
  public void close() {
    try {
      resources.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
