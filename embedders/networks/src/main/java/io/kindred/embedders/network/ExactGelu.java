package io.kindred.embedders.network;

import io.kindred.embedders.tensor.Tensor;
import org.apache.commons.math3.special.Erf;

/** GELU as it is defined: x times the standard normal distribution function. */
final class ExactGelu {
  /** Formula 7.1.26 of Abramowitz and Stegun, which is within 1.5e-7 of the error function. */
  private static final double[] TAIL = {
    1.061405429, -1.453152027, 1.421413741, -0.284496736, 0.254829592
  };

  private static final float SPREAD = (float) (0.3275911 / Math.sqrt(2));

  private ExactGelu() {}

  static double of(double x) {
    return x * Erf.erfc(-x / Math.sqrt(2)) / 2;
  }

  /** As {@code (x + |x| erf(|x| / sqrt(2))) / 2}, whose slope is right at 0 too. */
  static Tensor of(Tensor x) {
    Tensor size = x.abs();
    Tensor t = x.tape().full(1, 1).div(size.mul(SPREAD).add(1));
    Tensor series = t.mul((float) TAIL[0]);
    for (int i = 1; i < TAIL.length; i++) {
      series = series.add((float) TAIL[i]).mul(t);
    }
    Tensor erf = series.mul(x.square().mul(-0.5f).exp()).neg().add(1);
    return x.add(size.mul(erf)).mul(0.5f);
  }
}
