package io.kindred.embedders.train;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/** Gives each numbered group of values, such as a layer's weights, mean 0 and deviation 1. */
public final class Standardiser {
  /** For each group its mean, then its deviation. */
  private final float[] moments;

  private Standardiser(float[] moments) {
    this.moments = moments;
  }

  /** Reads what {@link #toFloats} gave. */
  public static Standardiser fromFloats(float[] moments) {
    return new Standardiser(moments.clone());
  }

  public float[] toFloats() {
    return moments.clone();
  }

  /** The standard value. A group that the sample lacked is left as it is. */
  public float apply(int group, double value) {
    return (float)
        (2 * group + 1 < moments.length
            ? (value - moments[2 * group]) / moments[2 * group + 1]
            : value);
  }

  /** Undoes {@link #apply}. */
  public float restore(int group, double standard) {
    return (float)
        (2 * group + 1 < moments.length
            ? standard * moments[2 * group + 1] + moments[2 * group]
            : standard);
  }

  /** Collects the values to fit to. Not thread-safe. */
  public static final class Sample {
    private final List<Variance> variances = new ArrayList<>();
    private final List<Mean> means = new ArrayList<>();

    public void add(int group, double value) {
      while (means.size() <= group) {
        means.add(new Mean());
        variances.add(new Variance(false));
      }
      means.get(group).increment(value);
      variances.get(group).increment(value);
    }

    /** A group without spread is only centred. */
    public Standardiser fit() {
      float[] moments = new float[2 * means.size()];
      for (int group = 0; group < means.size(); group++) {
        float deviation = (float) Math.sqrt(variances.get(group).getResult());
        moments[2 * group] = means.get(group).getN() > 0 ? (float) means.get(group).getResult() : 0;
        moments[2 * group + 1] = deviation > 0 ? deviation : 1;
      }
      return new Standardiser(moments);
    }
  }
}
