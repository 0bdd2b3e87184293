package io.kindred.embedders.fingerprint;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The fingerprint of a LoRA adapter: a count sketch of every module's {@code scale * B * A}, so
 * neither the rank nor the choice of factors matters. The long sides of the factors are folded to
 * {@link #SIDE} first, and the full product is never formed.
 */
final class UpdateSketch {
  private static final int SIDE = 256;
  private static final int PIECE = 1 << 16;

  /** The modules that a signature lists: those of the lowest hashes, so that lists overlap. */
  private static final int LISTED_MODULES = 64;

  private UpdateSketch() {}

  static Fingerprint of(Checkpoint checkpoint, List<LoraPair> pairs) {
    CountSketch sketch = new CountSketch();
    SortedMap<Integer, Long> modules = new TreeMap<>();
    for (LoraPair pair : pairs) {
      // kohya writes underscores where the others write dots.
      long seed = CountSketch.hashAll(pair.module().replace('.', '_').hashCode());
      long shape = CountSketch.hashAll(pair.up().shape()[0], pair.down().shape()[1]);
      modules.put((int) seed, seed << Integer.SIZE | shape >>> Integer.SIZE);
      add(pair, seed, sketch);
    }
    long[] listed = modules.values().stream().limit(LISTED_MODULES).mapToLong(m -> m).toArray();
    String base = LoraAdapter.baseName(checkpoint).toLowerCase(Locale.ROOT);
    return new Fingerprint(new Signature(Basis.UPDATES, 0, base, listed), sketch.toFloats());
  }

  private static void add(LoraPair pair, long seed, CountSketch sketch) {
    float[][] up = fold(pair.up(), /* rankFirst= */ false, CountSketch.hash(~seed, 0));
    float[][] down = fold(pair.down(), /* rankFirst= */ true, CountSketch.hash(~seed, 1));
    float[] row = new float[down[0].length];
    for (int out = 0; out < up[0].length; out++) {
      Arrays.fill(row, 0);
      for (int k = 0; k < up.length; k++) {
        float factor = up[k][out];
        float[] along = down[k];
        for (int in = 0; in < row.length; in++) {
          row[in] += factor * along[in];
        }
      }
      for (int in = 0; in < row.length; in++) {
        sketch.add(CountSketch.hash(seed, (long) out * SIDE + in), pair.scale() * row[in]);
      }
    }
  }

  /** A factor as {@code [rank, side]}, with its long side wrapped around under random signs. */
  private static float[][] fold(StoredTensor factor, boolean rankFirst, long seed) {
    long[] shape = factor.shape();
    long size = factor.size();
    long length = shape[rankFirst ? 1 : 0];
    float[][] folded = new float[(int) (size / length)][(int) Math.min(SIDE, length)];
    float[] piece = new float[(int) Math.min(PIECE, size)];
    long row = 0;
    long column = 0;
    for (long from = 0; from < size; from += piece.length) {
      int count = (int) Math.min(piece.length, size - from);
      factor.read(from, piece, 0, count);
      for (int i = 0; i < count; i++) {
        long along = rankFirst ? column : row;
        float sign = CountSketch.hash(seed, along) >> (Long.SIZE - 1) | 1;
        folded[(int) (rankFirst ? row : column)][(int) along & (SIDE - 1)] += sign * piece[i];
        if (++column == shape[1]) {
          column = 0;
          row++;
        }
      }
    }
    return folded;
  }
}
