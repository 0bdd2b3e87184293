package io.kindred.embedders.zoo;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.List;
import java.util.Map;

/**
 * One trained model of a zoo.
 *
 * @param attributes what goes into the file's header
 * @param labels its row of {@code labels.csv}; a list becomes one cell
 */
public record ZooMember(
    List<ArrayTensor> tensors, Map<String, String> attributes, Metadata labels) {
  /** The model as it reads back from its file. */
  public Checkpoint checkpoint(String source) {
    return new Checkpoint(
        source, "memory", List.copyOf(tensors), Metadata.of(attributes), () -> {});
  }
}
