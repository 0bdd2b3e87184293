package io.kindred.embedders.kan;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Rows of inputs and the outputs wanted for them. The arrays are shared and never changed. */
public record Examples(double[][] inputs, double[][] targets, Loss loss) {
  public Examples {
    if (inputs.length == 0 || inputs.length != targets.length) {
      throw new IllegalArgumentException(inputs.length + " inputs, " + targets.length + " targets");
    }
  }

  /** Unlabelled inputs, with a KAN's own outputs as targets. */
  public static Examples imitating(Kan kan, double[][] inputs) {
    return new Examples(inputs, kan.apply(inputs), Loss.SQUARED);
  }

  /** Inputs labelled with classes below {@code classes}. */
  public static Examples classified(double[][] inputs, int[] labels, int classes) {
    double[][] targets = new double[labels.length][classes];
    for (int r = 0; r < labels.length; r++) {
      targets[r][labels[r]] = 1;
    }
    return new Examples(inputs, targets, Loss.CROSS_ENTROPY);
  }

  public int size() {
    return inputs.length;
  }

  public Examples select(int[] rows) {
    return new Examples(pick(inputs, rows), pick(targets, rows), loss);
  }

  /** At most {@code count} rows, drawn without repeats. */
  public Examples sample(int count, Random random) {
    return count >= size()
        ? this
        : select(Arrays.copyOf(NumberTables.shuffled(size(), random), count));
  }

  /** A batch drawn with replacement; all rows if there are no more. */
  public Examples draw(int count, Random random) {
    return count >= size()
        ? this
        : select(IntStream.range(0, count).map(r -> random.nextInt(size())).toArray());
  }

  /** Each row's class, for targets that mark one. */
  public int[] classes() {
    return Arrays.stream(targets).mapToInt(NumberTables::argMax).toArray();
  }

  public double lossOf(Kan kan) {
    return loss.mean(kan.apply(inputs), targets);
  }

  /** The share of rows whose largest output is at their class. */
  public double accuracy(double[][] outputs) {
    long right =
        IntStream.range(0, size())
            .filter(r -> NumberTables.argMax(outputs[r]) == NumberTables.argMax(targets[r]))
            .count();
    return (double) right / size();
  }

  private static double[][] pick(double[][] table, int[] rows) {
    return Arrays.stream(rows).mapToObj(r -> table[r]).toArray(double[][]::new);
  }
}
