package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.NumberTables;

/** What a coalition of neurons is worth. */
public enum Game {
  /**
   * The network's mean output: the paper's game. In the last hidden layer a neuron's value is just
   * the mean of its outgoing functions, so a vital neuron whose mean is 0 scores 0.
   */
  PREDICTION,

  /** Minus the loss on the examples, which has no such blind spot. */
  VALIDATION;

  double[] worth(double[][] outputs, Examples examples) {
    return this == PREDICTION
        ? NumberTables.means(outputs)
        : new double[] {-examples.loss().mean(outputs, examples.targets())};
  }
}
