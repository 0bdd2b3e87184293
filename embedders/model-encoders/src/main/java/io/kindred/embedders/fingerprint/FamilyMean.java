package io.kindred.embedders.fingerprint;

import java.util.Arrays;

/** The mean of fingerprints of one width, as they come. Not thread-safe. */
public final class FamilyMean {
  private double[] sums = {};
  private long count;

  public void add(Fingerprint fingerprint) {
    float[] values = fingerprint.values();
    sums = count++ == 0 ? new double[values.length] : sums;
    for (int i = 0; i < values.length; i++) {
      sums[i] += values[i];
    }
  }

  /** Takes in the mean of so many others, as {@link #sums} gave it. */
  public void add(double[] otherSums, long otherCount) {
    if (otherCount > 0) {
      sums = count == 0 ? new double[otherSums.length] : sums;
      Arrays.setAll(sums, i -> sums[i] + otherSums[i]);
      count += otherCount;
    }
  }

  public long count() {
    return count;
  }

  public double[] sums() {
    return sums.clone();
  }

  public float[] toFloats() {
    float[] mean = new float[sums.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = (float) (sums[i] / count);
    }
    return mean;
  }
}
