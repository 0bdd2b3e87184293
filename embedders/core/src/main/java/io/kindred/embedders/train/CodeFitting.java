package io.kindred.embedders.train;

import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SymmetricHasher;
import io.kindred.hashing.VectorSet;
import java.util.List;

/** Fits {@link VectorCodes} with hash functions of any shape, which the public API leaves out. */
public final class CodeFitting {
  private CodeFitting() {}

  public static VectorCodes fit(List<float[]> embeddings, SymmetricHasher.Shape shape, long seed) {
    List<VectorSet> sets = embeddings.stream().map(VectorSet::of).toList();
    Quantiser quantiser = Quantiser.signed(embeddings.get(0).length, sets);
    return new VectorCodes(
        quantiser, SymmetricHasher.fit(sets.stream().map(quantiser::sort).toList(), shape, seed));
  }
}
