package io.kindred.embedders;

import io.kindred.embedders.graph.Options;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.List;
import java.util.function.Consumer;

/** An architecture that embeds trained models. */
@PublicApi(Tier.ADVANCED)
public interface ModelEncoderType extends EncoderType {
  /** The models that it takes, as a phrase for {@code kindred encoders}. */
  String accepts();

  /** Trains an encoder, its heads and its hash functions. */
  Encoder<Checkpoint> train(List<LabelledModel> models, TrainingSettings settings);

  /** The same, for a type that may leave models out or guess about them, and then says so. */
  default Encoder<Checkpoint> train(
      List<LabelledModel> models, TrainingSettings settings, Consumer<String> warnings) {
    return train(models, settings);
  }

  /**
   * The values of the {@link #settings}. Training starts with this, so that no work is wasted.
   *
   * @throws KindredException for an unknown option or a wrong value
   */
  default Options readOptions(TrainingSettings given) {
    return Options.of("encoder " + name(), settings(), given);
  }

  /** Whether it can learn nothing from models without labels. */
  default boolean needsLabels() {
    return true;
  }
}
