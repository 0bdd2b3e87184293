package io.kindred.embedders.zoo;

import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.network.WeightedLayer;
import io.kindred.embedders.network.Weights;
import io.kindred.embedders.tensor.AdamUpdate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a sine network with one output to fixed points, by Adam on the mean squared error. Each
 * neuron keeps its values at all points in one array, so that the loops are long and vectorise.
 */
final class SineFit {
  private static final float TWO_PI = (float) (2 * Math.PI);

  /** Adding and subtracting this rounds a float to a whole number. */
  private static final float ROUNDER = 0x1.8p23f;

  /** One layer. A row of weights ends with the bias. */
  private static final class Stage {
    final float[][] weights;
    final float[][] means;
    final float[][] squares;
    final float[][] values;
    final float[][] slopes;
    final float[][] errors;

    Stage(WeightedLayer layer, int points) {
      int inputs = layer.inputs();
      weights = new float[layer.outputs()][inputs + 1];
      for (int out = 0; out < weights.length; out++) {
        for (int in = 0; in < inputs; in++) {
          weights[out][in] = (float) layer.weight().get(out * inputs + in);
        }
        weights[out][inputs] = (float) layer.bias().get(out);
      }
      means = new float[weights.length][inputs + 1];
      squares = new float[weights.length][inputs + 1];
      values = new float[weights.length][points];
      slopes = new float[weights.length][points];
      errors = new float[weights.length][points];
    }
  }

  private final NeuralNetwork start;
  private final float frequency;
  private final List<Stage> stages;
  private final float[][] inputs;
  private final float[] ones;
  private final float[] wanted;
  private int steps;

  /** The points are {@code [points, inputs]}. */
  SineFit(NeuralNetwork start, Weights points, float[] wanted) {
    this.start = start;
    this.wanted = wanted;
    frequency = (float) start.layers().get(0).activation().factor();
    stages = start.weightedLayers().stream().map(layer -> new Stage(layer, wanted.length)).toList();
    inputs = new float[points.size(1)][];
    Arrays.setAll(
        inputs,
        in -> Weights.generate(i -> points.get(i * inputs.length + in), wanted.length).toFloats());
    ones = Weights.generate(i -> 1, wanted.length).toFloats();
  }

  void step(double rate) {
    int last = stages.size() - 1;
    for (int layer = 0; layer <= last; layer++) {
      forward(stages.get(layer), inputsOf(layer), layer < last);
    }
    Stage output = stages.get(last);
    for (int i = 0; i < wanted.length; i++) {
      output.errors[0][i] = 2 * (output.values[0][i] - wanted[i]) / wanted.length;
    }
    steps++;
    double corrected =
        rate
            * Math.sqrt(1 - Math.pow(AdamUpdate.BETA2, steps))
            / (1 - Math.pow(AdamUpdate.BETA1, steps));
    for (int layer = last; layer >= 0; layer--) {
      if (layer > 0) {
        backward(stages.get(layer), stages.get(layer - 1));
      }
      descend(stages.get(layer), inputsOf(layer), corrected);
    }
  }

  NeuralNetwork network() {
    List<Weights> fitted = new ArrayList<>();
    for (Stage stage : stages) {
      int width = stage.weights[0].length - 1;
      fitted.add(
          Weights.generate(i -> stage.weights[i / width][i % width], stage.weights.length, width));
      fitted.add(Weights.generate(i -> stage.weights[i][width], stage.weights.length));
    }
    return start.withWeights(fitted);
  }

  private float[][] inputsOf(int layer) {
    return layer == 0 ? inputs : stages.get(layer - 1).values;
  }

  private void forward(Stage stage, float[][] below, boolean hidden) {
    for (int out = 0; out < stage.weights.length; out++) {
      Arrays.fill(stage.values[out], stage.weights[out][below.length]);
      for (int in = 0; in < below.length; in++) {
        addScaled(stage.values[out], stage.weights[out][in], below[in]);
      }
      if (hidden) {
        sine(stage.values[out], stage.slopes[out]);
      }
    }
  }

  private static void backward(Stage stage, Stage below) {
    for (int in = 0; in < below.errors.length; in++) {
      float[] errors = below.errors[in];
      Arrays.fill(errors, 0);
      for (int out = 0; out < stage.weights.length; out++) {
        addScaled(errors, stage.weights[out][in], stage.errors[out]);
      }
      float[] slopes = below.slopes[in];
      for (int i = 0; i < errors.length; i++) {
        errors[i] *= slopes[i];
      }
    }
  }

  private void descend(Stage stage, float[][] below, double rate) {
    for (int out = 0; out < stage.weights.length; out++) {
      float[] means = stage.means[out];
      float[] squares = stage.squares[out];
      for (int in = 0; in <= below.length; in++) {
        float gradient = dot(stage.errors[out], in < below.length ? below[in] : ones);
        means[in] += (1 - AdamUpdate.BETA1) * (gradient - means[in]);
        squares[in] += (1 - AdamUpdate.BETA2) * (gradient * gradient - squares[in]);
        stage.weights[out][in] -= (float) (rate * means[in] / (Math.sqrt(squares[in]) + 1e-9));
      }
    }
  }

  /** Replaces each value by its activation, to 1e-5, from Taylor series of the half angle. */
  private void sine(float[] values, float[] slopes) {
    float turnsPerUnit = frequency / TWO_PI;
    for (int i = 0; i < values.length; i++) {
      float turns = values[i] * turnsPerUnit;
      values[i] = (turns - (turns + ROUNDER - ROUNDER)) * (TWO_PI / 2);
    }
    for (int i = 0; i < values.length; i++) {
      float s = values[i] * values[i];
      slopes[i] =
          1
              + s
                  * (-1f / 2
                      + s * (1f / 24 + s * (-1f / 720 + s * (1f / 40_320 - s * (1f / 3_628_800)))));
    }
    for (int i = 0; i < values.length; i++) {
      float s = values[i] * values[i];
      values[i] *= 1 + s * (-1f / 6 + s * (1f / 120 + s * (-1f / 5040 + s * (1f / 362_880))));
    }
    for (int i = 0; i < values.length; i++) {
      float halfCosine = slopes[i];
      values[i] *= 2 * halfCosine;
      slopes[i] = frequency * (2 * halfCosine * halfCosine - 1);
    }
  }

  private static void addScaled(float[] sum, float factor, float[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  /** Four running sums, as one would wait for each addition in turn. */
  private static float dot(float[] left, float[] right) {
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    int i = 0;
    for (; i + 3 < left.length; i += 4) {
      first += left[i] * right[i];
      second += left[i + 1] * right[i + 1];
      third += left[i + 2] * right[i + 2];
      fourth += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      first += left[i] * right[i];
    }
    return first + second + third + fourth;
  }
}
