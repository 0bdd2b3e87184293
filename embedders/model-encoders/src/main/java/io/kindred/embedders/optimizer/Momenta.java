package io.kindred.embedders.optimizer;

import java.util.ArrayList;
import java.util.List;

/** Running means of a changing array, at several rates of decay. Not thread-safe. */
public final class Momenta {
  private final double[] decays;
  private final float[][] means;

  public Momenta(int size, double... decays) {
    this.decays = decays.clone();
    means = new float[decays.length][size];
  }

  /** Takes in the next values, and returns them and then each mean. The means are not copies. */
  public List<float[]> update(float[] values) {
    List<float[]> all = new ArrayList<>(List.of(values));
    for (int k = 0; k < decays.length; k++) {
      for (int i = 0; i < values.length; i++) {
        means[k][i] += (float) ((1 - decays[k]) * (values[i] - means[k][i]));
      }
      all.add(means[k]);
    }
    return all;
  }
}
