package io.kindred.embedders.train;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.StoredHasher;
import io.kindred.hashing.SymmetricHasher;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/** The quantiser and hash functions of an encoder that gives one vector an item. Immutable. */
@PublicApi(Tier.ADVANCED)
public final class VectorCodes {
  private static final String QUANTISER = "codes.quantiser";
  private static final String HASHER = "codes.hasher";

  private final Quantiser quantiser;
  private final StoredHasher hasher;

  VectorCodes(Quantiser quantiser, StoredHasher hasher) {
    this.quantiser = quantiser;
    this.hasher = hasher;
  }

  /** Fits both to the embeddings of a sample. */
  public static VectorCodes fit(List<float[]> embeddings, long seed) {
    return CodeFitting.fit(embeddings, SymmetricHasher.Shape.USUAL, seed);
  }

  /** Reads what {@link #write} stored. */
  public static VectorCodes read(EncoderFile file) {
    return new VectorCodes(
        Quantiser.fromFloats(file.array(QUANTISER).values()),
        StoredHasher.fromFloats(file.array(HASHER).values()));
  }

  public void write(EncoderFile.Builder file) {
    file.array(QUANTISER, quantiser.toFloats()).array(HASHER, hasher.toFloats());
  }

  public SortedCoordinates coordinates(float[] embedding) {
    return quantiser.sort(VectorSet.of(embedding));
  }

  public double levelSize() {
    return quantiser.levelSize();
  }

  public Encoder.Ranking similarity() {
    return new Encoder.Ranking(CoordinateCost.EQUAL, hasher);
  }
}
