package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Kan;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Which neurons of a scored layer go. The best one always stays.
 *
 * @param limits one for all hidden layers, or one for each
 */
public record Criterion(Kind kind, List<Double> limits) {
  /** What a limit means. */
  public enum Kind {
    /** Neurons whose share of the layer's total score is below the limit go. */
    RATIO,
    /** That many neurons go, the lowest first. */
    NUMBER,
    /** Neurons whose score is below the limit go. */
    THRESHOLD
  }

  public Criterion {
    limits = List.copyOf(limits);
    for (double limit : limits) {
      boolean valid =
          switch (kind) {
            case RATIO -> limit <= 1;
            case NUMBER -> limit == Math.rint(limit);
            case THRESHOLD -> true;
          };
      if (!(valid && limit >= 0)) {
        String wanted =
            switch (kind) {
              case RATIO -> "a ratio must lie between 0 and 1";
              case NUMBER -> "a number of neurons must be whole and at least 0";
              case THRESHOLD -> "a threshold must be at least 0";
            };
        throw new KindredException(wanted + ", not " + limit);
      }
    }
  }

  public static Criterion of(Kind kind, double... limits) {
    return new Criterion(kind, Arrays.stream(limits).boxed().toList());
  }

  void requireFit(Kan kan) {
    if (limits.size() != 1 && limits.size() != kan.depth() - 1) {
      throw new KindredException(
          String.format(
              Locale.ROOT,
              "%d limits were given for a KAN of widths %s; give one, or one for each hidden layer",
              limits.size(),
              kan.widths()));
    }
  }

  /** The neurons that stay, in their order. */
  int[] kept(int depth, double[] scores) {
    double limit = limits.get(limits.size() == 1 ? 0 : depth - 1);
    double[] measure = kind == Kind.RATIO ? Shares.of(scores) : scores;
    long dropped =
        kind == Kind.NUMBER ? (long) limit : Arrays.stream(measure).filter(m -> m < limit).count();
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(n -> scores[n]))
        .skip(Math.min(dropped, scores.length - 1))
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }
}
