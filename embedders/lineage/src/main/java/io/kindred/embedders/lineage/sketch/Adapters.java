package io.kindred.embedders.lineage.sketch;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import io.kindred.storage.checkpoint.lora.LoraPair;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Replaces the two factors of each low-rank update by their product, which alone has meaning. */
public final class Adapters {
  /** The product is formed for the leading neurons only. */
  private static final int WINDOW = 512;

  private static final int KEY_WINDOW = 32;
  private static final int MAX_RANK = 4096;

  private Adapters() {}

  /** The matrices, with products in place of factors. An untrained product of zeros is no layer. */
  static List<LayerSource> merge(Checkpoint checkpoint, List<LayerSource> matrices) {

    List<LayerSource> merged = new ArrayList<>();
    Set<String> factors = new HashSet<>();
    for (LoraPair pair : pairs(checkpoint)) {
      factors.add(pair.up().name());
      factors.add(pair.down().name());
      Layout layout = new Layout(pair.up().shape()[0], pair.down().shape()[1], 1, false);
      double key = peakedness(product(pair, KEY_WINDOW));
      merged.add(
          new LayerSource(
              pair.module(),
              layout,
              pair.up().dtype(),
              /* adapter= */ true,
              key,
              () -> product(pair, WINDOW)));
    }
    matrices.stream().filter(source -> !factors.contains(source.name())).forEach(merged::add);
    return merged;
  }

  /** Names mislead where the factors were transposed, which shows as a rank above the outputs. */
  public static List<LoraPair> pairs(Checkpoint checkpoint) {
    List<LoraPair> named = LoraAdapter.pairs(checkpoint);
    List<LoraPair> shaped = pairsByShape(checkpoint);
    long thin = named.stream().filter(pair -> pair.rank() <= pair.up().shape()[0]).count();
    return (shaped.size() > thin ? shaped : named)
        .stream().filter(pair -> pair.rank() <= MAX_RANK).toList();
  }

  /** A file of nothing but neighbouring thin matrices that fit together is an adapter too. */
  private static List<LoraPair> pairsByShape(Checkpoint checkpoint) {
    List<StoredTensor> tensors = checkpoint.tensors().stream().filter(t -> t.size() > 1).toList();
    if (tensors.size() % 2 != 0 || tensors.stream().anyMatch(t -> t.shape().length != 2)) {
      return List.of();
    }
    List<LoraPair> pairs = new ArrayList<>();
    for (int i = 0; i < tensors.size(); i += 2) {
      boolean upFirst = areFactors(tensors.get(i), tensors.get(i + 1));
      StoredTensor up = tensors.get(upFirst ? i : i + 1);
      StoredTensor down = tensors.get(upFirst ? i + 1 : i);
      if (!areFactors(up, down)) {
        return List.of();
      }
      pairs.add(new LoraPair(up.name() + " x " + down.name(), up, down, 1));
    }
    return pairs;
  }

  private static boolean areFactors(StoredTensor up, StoredTensor down) {
    long rank = down.shape()[0];
    long shorter = Math.min(up.shape()[0], down.shape()[1]);
    return up.shape()[1] == rank && rank <= MAX_RANK && 4 * rank <= shorter;
  }

  private static Plane.Held product(LoraPair pair, int window) {
    long inputs = pair.down().shape()[1];
    int columns = (int) Math.min(window, inputs);
    float[][] down = new float[pair.rank()][columns];
    for (int k = 0; k < down.length; k++) {
      pair.down().read(k * inputs, down[k], 0, columns);
    }
    float[][] up = new float[(int) Math.min(window, pair.up().shape()[0])][pair.rank()];
    for (int row = 0; row < up.length; row++) {
      pair.up().read((long) row * pair.rank(), up[row], 0, pair.rank());
    }
    return new Plane.Held(Matrices.multiply(up, down), columns, 1);
  }

  private static double peakedness(Plane.Held plane) {
    double sizes = 0;
    for (float[] row : plane.values()) {
      for (float value : row) {
        sizes += Math.abs(value);
      }
    }
    return sizes == 0 ? 0 : Matrices.dot(plane.values(), plane.values()) / (sizes * sizes);
  }
}
