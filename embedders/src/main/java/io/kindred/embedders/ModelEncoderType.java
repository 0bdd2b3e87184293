package io.kindred.embedders;

import io.kindred.storage.checkpoint.Checkpoint;
import java.util.List;

/** An architecture that embeds trained models. */
public interface ModelEncoderType extends EncoderType {
  /** Trains an encoder, its heads and its hash functions. */
  Encoder<Checkpoint> train(List<LabelledModel> models, TrainingSettings settings);
}
