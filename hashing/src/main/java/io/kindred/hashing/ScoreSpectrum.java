package io.kindred.hashing;

import java.util.Arrays;
import java.util.Random;

/**
 * The Fourier transform of the score {@code s(x) = largest cost - cost(x)} on {@code -1 <= x <= 1},
 * zero outside, times the low-pass filter {@code cutoff / (cutoff + i w)}. Without the filter, a
 * score that jumps at the range's end has no integrable transform to draw frequencies from.
 */
final class ScoreSpectrum {
  private static final double GRID_STEP = 0.1;

  /** The filtered transform falls with the frequency's square, so little lies beyond. */
  private static final double CUTOFFS_COVERED = 30;

  /** One frequency's part of the score: {@code real * cos(w x) - imaginary * sin(w x)}. */
  record Wave(double frequency, double real, double imaginary) {
    double magnitude() {
      return Math.abs(real) + Math.abs(imaginary);
    }
  }

  private final CoordinateCost cost;
  private final double cutoff;
  private final double[] cumulative;

  ScoreSpectrum(CoordinateCost cost, double cutoff) {
    if (!(cutoff >= 1 && cutoff <= 10_000) || cost.deletion() + cost.insertion() == 0) {
      throw new IllegalArgumentException("no spectrum for " + cost + " with the cutoff " + cutoff);
    }
    this.cost = cost;
    this.cutoff = cutoff;
    cumulative = new double[(int) (CUTOFFS_COVERED * cutoff / GRID_STEP)];
    double sum = 0;
    for (int cell = 0; cell < cumulative.length; cell++) {
      sum += at((cell + 0.5) * GRID_STEP).magnitude() * GRID_STEP;
      cumulative[cell] = sum;
    }
  }

  /**
   * Draws a frequency with a density proportional to {@code |Re S| + |Im S|}, and divides its wave
   * by that density, so that the wave's mean is the filtered score. The score is real, so positive
   * frequencies stand for their negatives too.
   */
  Wave draw(Random random) {
    double half = cumulative[cumulative.length - 1];
    int found = Arrays.binarySearch(cumulative, random.nextDouble() * half);
    Wave wave = at(((found < 0 ? -found - 1 : found) + 0.5) * GRID_STEP);
    double weight = 2 * half / wave.magnitude();
    return new Wave(wave.frequency, wave.real * weight, wave.imaginary * weight);
  }

  private Wave at(double w) {
    double sin = StrictMath.sin(w);
    double cos = StrictMath.cos(w);
    // The integrals of x cos(w x) and x sin(w x) from 0 to 1.
    double rampCos = sin / w + (cos - 1) / (w * w);
    double rampSin = sin / (w * w) - cos / w;
    double largest = Math.max(cost.deletion(), cost.insertion());
    double real = 2 * largest * sin / w - (cost.deletion() + cost.insertion()) * rampCos;
    double imaginary = (cost.deletion() - cost.insertion()) * rampSin;
    double gain = cutoff / (cutoff * cutoff + w * w) / (2 * Math.PI);
    return new Wave(
        w, gain * (real * cutoff + imaginary * w), gain * (imaginary * cutoff - real * w));
  }
}
