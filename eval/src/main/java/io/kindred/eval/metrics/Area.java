package io.kindred.eval.metrics;

import java.util.Arrays;

/** The area under a curve of quality against the share of a corpus that was retrieved. */
public final class Area {
  private Area() {}

  /** By trapezoids, from the origin to the last point. The shares must not fall. */
  public static double under(double[] shares, double[] qualities) {
    double area = 0;
    double share = 0;
    double quality = 0;
    for (int point = 0; point < shares.length; point++) {
      if (shares[point] < share) {
        throw new IllegalArgumentException("the shares fall: " + Arrays.toString(shares));
      }
      area += (shares[point] - share) * (qualities[point] + quality) / 2;
      share = shares[point];
      quality = qualities[point];
    }
    return area;
  }
}
