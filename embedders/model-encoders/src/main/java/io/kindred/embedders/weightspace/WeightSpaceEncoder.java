package io.kindred.embedders.weightspace;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.recovery.NetworkDescription;
import io.kindred.embedders.network.recovery.Networks;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;

/**
 * A trained weight-space encoder. Besides what its type's {@code configure} wrote, its file holds:
 *
 * <pre>
 * settings  version; labels, and if true those of Targets; those of NetworkDescription
 * arrays    those of VectorCodes and StoredWeights
 * </pre>
 */
public final class WeightSpaceEncoder implements VectorEncoder<Checkpoint> {
  private final WeightSpaceEncoderType type;
  private final EncoderFile file;
  private final Learner<?> learner;
  private final VectorCodes codes;
  private final NetworkDescription description;

  WeightSpaceEncoder(WeightSpaceEncoderType type, EncoderFile file, Learner<?> learner) {
    this.type = type;
    this.file = file;
    this.learner = learner;
    codes = VectorCodes.read(file);
    description = NetworkDescription.of(file.settings().asMap());
  }

  @Override
  public Encoding encode(Checkpoint checkpoint) {
    return encodeNetwork(Networks.recover(checkpoint, description));
  }

  /** As {@link #encode}, for a network in memory. */
  public Encoding encodeNetwork(NeuralNetwork network) {
    return encodeWith(learner, network);
  }

  /**
   * The vector before it is quantised.
   *
   * @throws InputException if the network does not fit this encoder
   */
  public float[] embed(NeuralNetwork network) {
    return embedWith(learner, network);
  }

  /** What the head says, as {@code predicted.<target>}, and the model's own attributes. */
  public Metadata predict(NeuralNetwork network) {
    return encodeNetwork(network).predictions();
  }

  /** The number of learned weights, the head's among them. */
  public long parameterCount() {
    return learner.parameters().count();
  }

  Learner<?> learner() {
    return learner;
  }

  private <P> Encoding encodeWith(Learner<P> typed, NeuralNetwork network) {
    type.requireSupported(network);
    P prepared = typed.model().prepare(network);
    float[] embedding = requireFinite(typed.embed(prepared), network);
    return new Encoding(
        codes.coordinates(embedding),
        typed.predict(embedding).with(typed.model().attributes(prepared)),
        network.assumptions());
  }

  private <P> float[] embedWith(Learner<P> typed, NeuralNetwork network) {
    type.requireSupported(network);
    return requireFinite(typed.embed(typed.model().prepare(network)), network);
  }

  private static float[] requireFinite(float[] embedding, NeuralNetwork network) {
    for (float value : embedding) {
      if (!Float.isFinite(value)) {
        throw new InputException(
            network.source(), "its weights are too large for the encoder's 32-bit arithmetic");
      }
    }
    return embedding;
  }

  @Override
  public EncoderFile file() {
    return file;
  }

  @Override
  public Class<Checkpoint> input() {
    return Checkpoint.class;
  }

  @Override
  public Encoder<Checkpoint> on(Device device) {
    return type.read(file, device);
  }

  @Override
  public VectorCodes codes() {
    return codes;
  }
}
