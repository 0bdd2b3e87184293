package io.kindred.embedders.kan;

import java.util.stream.IntStream;

/** A closed interval of an edge's input. */
public record Range(double low, double high) {
  /** The grid range with which pykan and efficient-kan start. */
  public static final Range UNIT = new Range(-1, 1);

  public Range {
    if (!(low <= high && Double.isFinite(high - low))) {
      throw new IllegalArgumentException("need finite low <= high: " + low + ", " + high);
    }
  }

  /** The point this share of the way from the low end to the high end. */
  public double at(double share) {
    return low + share * (high - low);
  }

  /** Two or more evenly spaced points, both ends among them. */
  public double[] points(int count) {
    return IntStream.range(0, count).mapToDouble(i -> at(i / (count - 1.0))).toArray();
  }
}
