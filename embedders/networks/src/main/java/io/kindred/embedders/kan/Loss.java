package io.kindred.embedders.kan;

/** How far a KAN's outputs are from their targets. */
public enum Loss {
  /** The mean squared error over all outputs. */
  SQUARED,
  /** The cross-entropy of the outputs' softmax; each row of targets marks one class with a 1. */
  CROSS_ENTROPY;

  public double mean(double[][] outputs, double[][] targets) {
    double total = 0;
    for (int r = 0; r < outputs.length; r++) {
      total += this == SQUARED ? squared(outputs[r], targets[r]) : entropy(outputs[r], targets[r]);
    }
    return total / outputs.length;
  }

  private static double squared(double[] outputs, double[] targets) {
    double sum = 0;
    for (int c = 0; c < outputs.length; c++) {
      sum += (outputs[c] - targets[c]) * (outputs[c] - targets[c]);
    }
    return sum / outputs.length;
  }

  private static double entropy(double[] logits, double[] targets) {
    double largest = logits[NumberTables.argMax(logits)];
    double sum = 0;
    for (double logit : logits) {
      sum += Math.exp(logit - largest);
    }
    return largest + Math.log(sum) - logits[NumberTables.argMax(targets)];
  }
}
