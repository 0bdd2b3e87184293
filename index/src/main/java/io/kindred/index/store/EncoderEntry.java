package io.kindred.index.store;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.fingerprint.FamilyEncoder;
import io.kindred.index.Kind;

/**
 * An encoder of a collection, described well enough to choose it without loading it.
 *
 * @param digest the SHA-256 of its file, which also names that file
 * @param steps its training steps; 0 if untrained
 */
public record EncoderEntry(String name, String digest, String architecture, Task task, long steps) {
  /** The name of the encoder that a collection of graphs trains for itself. */
  public static final String DEFAULT = "default";

  /** The name of the encoder that a collection of models gets with its first ONNX model. */
  public static final String ARCHITECTURE = "architecture";

  /** What it embeds. In a collection of models, an encoder of graphs reads their operations. */
  public Kind input() {
    return Encoders.named(architecture) instanceof GraphEncoderType ? Kind.GRAPHS : Kind.MODELS;
  }

  /** Whether it only hashes the fingerprints of one family of models. */
  public boolean isFamily() {
    return architecture.equals(FamilyEncoder.ARCHITECTURE);
  }

  public boolean isTrained() {
    return steps > 0;
  }

  /** Whether it is the default encoder of a collection that was made in format 1. */
  public boolean isFormerDefault() {
    return name.equals(DEFAULT) && architecture.equals("gated") && task.equals(Task.CONTAINS);
  }
}
