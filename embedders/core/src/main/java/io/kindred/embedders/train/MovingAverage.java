package io.kindred.embedders.train;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import java.util.LinkedHashMap;
import java.util.Map;

/** An exponential moving average of weights, kept on their device. */
final class MovingAverage {
  private final Map<Parameter, Parameter> averages = new LinkedHashMap<>();
  private final double decay;

  /** Declares the averages in {@code store}. A decay of 0 keeps none. */
  MovingAverage(Parameters weights, double decay, Parameters store) {
    this.decay = decay;
    if (decay > 0) {
      for (Parameter each : weights.trained()) {
        averages.put(each, store.declareFixed(each.name(), Initializer.ZEROS, each.shape()));
      }
    }
  }

  /** Takes in the weights after a step, counted from 0. Early steps make a plain mean. */
  void update(Tape tape, int step) {
    float kept = (float) Math.min(decay, step / (step + 1.0));
    averages.forEach(
        (weights, average) ->
            average.assign(tape.of(average).mul(kept).add(tape.of(weights).mul(1 - kept))));
  }

  /** Exchanges the weights and their averages. */
  void swap() {
    averages.forEach(
        (weights, average) -> {
          float[] values = weights.toFloats();
          weights.assign(average.toFloats());
          average.assign(values);
        });
  }
}
