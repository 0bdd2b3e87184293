package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import io.kindred.storage.SplitMix64;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Random Fourier features of the set of all neurons' signatures. No permutation, scale or sign
 * changes it, on either side of any layer, so it finds copies and close fine-tunes of any shape.
 */
public final class SignatureView {
  /** The key of this view. */
  public static final int KEY = 2;

  private static final int FEATURES = 1024;
  private static final int PEAKS = 96;

  /** Waves this fast cancel over the smooth distribution that strangers share. */
  private static final double FREQUENCY = 3.5;

  /** A neuron with fewer weights has too few possible signatures. */
  private static final int FEWEST_WEIGHTS = 6;

  private static final int STEPS = 256;
  private static final float[] COSINES = new float[STEPS];
  private static final float[][] WAVES = waves();

  static {
    for (int step = 0; step < STEPS; step++) {
      COSINES[step] = (float) StrictMath.cos(2 * Math.PI * step / STEPS);
    }
  }

  private SignatureView() {}

  private static float[][] waves() {
    float[][] waves = new float[FEATURES / 2][KeptNeurons.SIGNATURE];
    for (int i = 0; i < waves.length * KeptNeurons.SIGNATURE; i++) {
      waves[i / KeptNeurons.SIGNATURE][i % KeptNeurons.SIGNATURE] =
          SplitMix64.bell(SplitMix64.at(KEY, i));
    }
    for (float[] wave : Matrices.normaliseRows(waves)) {
      Matrices.scale(wave, (float) (FREQUENCY * STEPS / (2 * Math.PI)));
    }
    return Matrices.transpose(waves);
  }

  public static RandomFeatures of(List<SampledLayer> layers) {
    float[] features = new float[FEATURES];
    int neurons = 0;
    for (SampledLayer layer : layers) {
      int taps = layer.origin().taps();
      neurons += add(layer.rows(), layer.columns().length() * taps, features);
      neurons += add(layer.columns(), layer.rows().length() * taps, features);
    }
    return RandomFeatures.of(
        KEY, neurons == 0 ? 0 : FEATURES / 2, features, neurons == 0 ? 0 : PEAKS);
  }

  private static int add(KeptNeurons side, long weights, float[] features) {
    int[] keyed = side.withRole(KeptNeurons.KEYED);
    if (weights < FEWEST_WEIGHTS) {
      return 0;
    }
    // The mean of n cosines has a variance of 1 / 2n.
    float standardise = (float) Math.sqrt(2.0 * Math.min(weights, 1 << 14));
    float[][] signatures = new float[keyed.length][KeptNeurons.SIGNATURE];
    for (int i = 0; i < keyed.length; i++) {
      for (int wave = 0; wave < KeptNeurons.SIGNATURE; wave++) {
        signatures[i][wave] = side.signature(keyed[i], wave) * standardise;
      }
    }
    long stream = SplitMix64.mix(weights);
    int[] shifts =
        IntStream.range(0, FEATURES / 2)
            .map(i -> (int) (SplitMix64.at(stream, i) >>> 56))
            .toArray();
    for (float[] phases : Matrices.multiply(signatures, WAVES)) {
      for (int i = 0; i < phases.length; i++) {
        int step = (int) phases[i] + shifts[i];
        features[2 * i] += COSINES[step & (STEPS - 1)];
        features[2 * i + 1] += COSINES[(step + STEPS / 4) & (STEPS - 1)];
      }
    }
    return keyed.length;
  }
}
