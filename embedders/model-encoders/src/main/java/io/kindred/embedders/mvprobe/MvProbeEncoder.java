package io.kindred.embedders.mvprobe;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.embedders.train.Targets;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.hashing.Vectors;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.List;

/**
 * A trained {@link MvProbe}. It runs on {@code simd}, so that one checkpoint never pays for ND4J.
 *
 * <p>Its file holds the setting {@code version}, and what these write: {@link ProbeArchitecture},
 * {@link ProbeInput}, {@link BaseModel}, {@link Targets}, {@link StoredWeights}, {@link
 * VectorCodes}, and for a zero-shot head {@link ClassVectors}. Version 2 adds {@link Centring} and
 * the setting {@code normalise}.
 */
public final class MvProbeEncoder implements VectorEncoder<Checkpoint> {
  static final int VERSION = 2;

  /** A checkpoint's embedding before it is rounded, and the outputs of the head. */
  public record Reading(float[] embedding, float[] outputs) {}

  private final EncoderFile file;
  private final Device device;
  private final ProbeInput view;
  private final BaseModel base;
  private final Centring centring;
  private final boolean normalises;
  private final Targets targets;
  private final ProbePredictor predictor;
  private final VectorCodes codes;

  MvProbeEncoder(EncoderFile file, Device device) {
    int version = file.intSetting("version");
    if (version < 1 || version > VERSION) {
      throw new IllegalArgumentException(
          "it is of mvprobe version " + version + "; upgrade Kindred");
    }
    centring = version == 1 ? Centring.NONE : Centring.read(file);
    normalises = version > 1 && file.booleanSetting("normalise");
    this.file = file;
    this.device = device;
    view = ProbeInput.read(file);
    base = BaseModel.read(file);
    targets = Targets.read(file);
    codes = VectorCodes.read(file);
    Parameters weights = StoredWeights.read(file, device);
    predictor =
        ProbePredictor.of(
            weights, ProbeArchitecture.read(file), view, targets, ClassVectors.read(file, targets));
  }

  @Override
  public Encoding encode(Checkpoint checkpoint) {
    ProbeInput.Weights weights = view.weightsOf(checkpoint);
    base.require(BaseModel.Trace.of(checkpoint, weights.matrix()));
    Reading reading = read(checkpoint, weights);
    return new Encoding(
        codes.coordinates(reading.embedding()), targets.predictions(reading.outputs()));
  }

  /** Runs the network on a checkpoint of the right shape, without asking what its base is. */
  public Reading read(Checkpoint checkpoint) {
    return read(checkpoint, view.weightsOf(checkpoint));
  }

  private Reading read(Checkpoint checkpoint, ProbeInput.Weights weights) {
    try (Tape tape = Tape.inference(device)) {
      Tensor embedding = predictor.network().embed(tape, List.of(centring.apply(weights)));
      if (!Float.isFinite(embedding.sum().item())) {
        throw view.layer()
            .misfit(checkpoint, "its values are so large that their products overflow");
      }
      float[] searched = embedding.toFloats().clone();
      if (normalises) {
        Vectors.normalise(searched);
      }
      return new Reading(searched, predictor.head().apply(embedding).toFloats());
    }
  }

  /** What the head's outputs mean. */
  public Targets targets() {
    return targets;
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
    return new MvProbeEncoder(file, device);
  }

  @Override
  public VectorCodes codes() {
    return codes;
  }
}
