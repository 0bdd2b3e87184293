package io.kindred.embedders.fingerprint;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.EncoderType;
import io.kindred.embedders.Task;
import io.kindred.embedders.train.VectorCodes;
import io.kindred.embedders.train.VectorEncoder;
import io.kindred.hashing.PrincipalAxes;
import io.kindred.hashing.Vectors;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/**
 * Hashes the fingerprints of one family by their principal axes. It only proposes candidates; the
 * fingerprints themselves rank them.
 *
 * <p>Its file holds the settings {@code signature} and {@code members}, the arrays {@code centre}
 * and {@code axes}, and what {@link VectorCodes} writes.
 */
public final class FamilyEncoder implements VectorEncoder<Checkpoint> {
  public static final String ARCHITECTURE = "family";

  private static final int AXES = 32;
  private static final long SEED = 1;

  /** Reads the encoders that collections have fitted. */
  public static final class Type implements EncoderType {
    @Override
    public String name() {
      return ARCHITECTURE;
    }

    @Override
    public String description() {
      return "the buckets that a collection fits for itself to each large family of models";
    }

    @Override
    public FamilyEncoder read(EncoderFile file) {
      return new FamilyEncoder(file);
    }
  }

  private final EncoderFile file;
  private final Signature signature;
  private final float[] centre;
  private final float[] axes;
  private final VectorCodes codes;

  private FamilyEncoder(EncoderFile file) {
    this.file = file;
    byte[] stored = Base64.getDecoder().decode(file.textSetting("signature"));
    signature = Fingerprints.readSignatures(stored, 0).get(0);
    centre = file.array("centre").values();
    axes = file.values("axes", AXES, centre.length);
    codes = VectorCodes.read(file);
  }

  /**
   * Fits a family.
   *
   * @param signature what its members match
   * @param sample some or all of them
   * @param members how many it has in all
   */
  public static FamilyEncoder fit(Signature signature, List<Fingerprint> sample, long members) {
    FamilyMean mean = new FamilyMean();
    sample.forEach(mean::add);
    float[] centre =
        signature.basis() == Basis.WEIGHTS
            ? mean.toFloats()
            : new float[sample.get(0).values().length];
    float[][] directions = sample.stream().map(f -> f.direction(centre)).toArray(float[][]::new);
    FloatBuffer axes = FloatBuffer.allocate(AXES * centre.length);
    Arrays.stream(PrincipalAxes.find(directions, AXES, new Random(SEED))).forEach(axes::put);

    byte[] stored = Fingerprints.writeSignatures(List.of(signature));
    EncoderFile.Builder file =
        EncoderFile.builder(ARCHITECTURE, Task.SIMILAR)
            .setting("signature", Base64.getEncoder().encodeToString(stored))
            .setting("members", members)
            .provenance(Metadata.of(Map.of("steps", 1L, "models", (long) sample.size())))
            .array("centre", centre)
            .array("axes", axes.array(), AXES, centre.length);
    VectorCodes.fit(sample.stream().map(f -> project(f, centre, axes.array())).toList(), SEED)
        .write(file);
    return new FamilyEncoder(file.build());
  }

  private static float[] project(Fingerprint fingerprint, float[] centre, float[] axes) {
    float[] direction = fingerprint.direction(centre);
    float[] point = new float[AXES];
    for (int axis = 0; axis < AXES; axis++) {
      float sum = 0;
      for (int i = 0; i < direction.length; i++) {
        sum += axes[axis * direction.length + i] * direction[i];
      }
      point[axis] = sum;
    }
    Vectors.normalise(point);
    return point;
  }

  /** What its members match. */
  public Signature signature() {
    return signature;
  }

  /** The mean of fine-tunes, and else the origin. Shared: do not change it. */
  public float[] centre() {
    return centre;
  }

  /** The size of the family when it was fitted. */
  public long members() {
    return file.longSetting("members");
  }

  public boolean takes(Fingerprints model) {
    return model.signatures().stream().anyMatch(signature::matches);
  }

  /** Empty for a model of another family. */
  public Optional<Encoding> encode(Fingerprints model) {
    return model
        .on(signature.basis())
        .filter(own -> own.signature().matches(signature))
        .map(own -> new Encoding(codes.coordinates(project(own, centre, axes)), Metadata.EMPTY));
  }

  @Override
  public Encoding encode(Checkpoint checkpoint) {
    return encode(Fingerprints.of(checkpoint))
        .orElseThrow(() -> new KindredException("it is not of this encoder's family"));
  }

  @Override
  public Class<Checkpoint> input() {
    return Checkpoint.class;
  }

  @Override
  public EncoderFile file() {
    return file;
  }

  @Override
  public VectorCodes codes() {
    return codes;
  }
}
