package io.kindred.storage.checkpoint;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A trained model's tensors, without optimizer state. They can be read until it is closed.
 *
 * @param source the file's name, for messages
 * @param format such as {@code safetensors}
 * @param tensors the model's non-empty tensors, in the file's order
 * @param attributes settings found in or beside the file, such as {@code lora_alpha} or the entries
 *     of a pykan config under dotted names; {@code stated_base} lists the models that it is said to
 *     derive from
 * @param resources what holds the values open
 * @param graph reads the operations, if the file lists them; only then is a fault in them reported
 * @param unread the weights that could not be read or unpacked; empty if the model is whole
 */
@PublicApi(Tier.ADVANCED)
public record Checkpoint(
    String source,
    String format,
    List<StoredTensor> tensors,
    Metadata attributes,
    Closeable resources,
    Supplier<Optional<OperationGraph>> graph,
    List<Unread> unread)
    implements AutoCloseable {
  /**
   * A part of a model whose real values are not known. A weight that stays packed is also among the
   * tensors, under the same name, as the integers that it is stored as.
   *
   * @param size how many values are stored, or an estimate; 0 where nothing tells
   */
  public record Unread(String name, String reason, long size) {}

  public Checkpoint {
    tensors = List.copyOf(tensors);
    unread = List.copyOf(unread);
  }

  /** A checkpoint that was read whole. */
  public Checkpoint(
      String source,
      String format,
      List<StoredTensor> tensors,
      Metadata attributes,
      Closeable resources,
      Supplier<Optional<OperationGraph>> graph) {
    this(source, format, tensors, attributes, resources, graph, List.of());
  }

  /** A checkpoint that holds weights, and says nothing of what is done with them. */
  public Checkpoint(
      String source,
      String format,
      List<StoredTensor> tensors,
      Metadata attributes,
      Closeable resources) {
    this(source, format, tensors, attributes, resources, Optional::empty);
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
