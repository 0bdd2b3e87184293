package io.kindred.embedders.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Runs a network on one example, in doubles. */
final class PlainForward {
  private PlainForward() {}

  static Trace<double[]> run(NeuralNetwork network, double[] example) {
    Shape shape = network.input();
    if (example.length != shape.size()) {
      throw new IllegalArgumentException(example.length + " values for an input of " + shape);
    }
    List<double[]> before = new ArrayList<>(List.of(example.clone()));
    List<double[]> after = new ArrayList<>(before);
    for (Layer layer : network.layers()) {
      double[] result = operate(layer, shape, after);
      shape = layer.outputShape(shape);
      before.add(result);
      after.add(layer.activation().apply(result, shape.units()));
    }
    return new Trace<>(before, after);
  }

  private static double[] operate(Layer layer, Shape shape, List<double[]> stages) {
    double[] x = stages.get(stages.size() - 1);
    if (layer instanceof Dense dense) {
      return linear(dense, x);
    } else if (layer instanceof Convolution convolution) {
      return convolve(convolution, shape, x);
    } else if (layer instanceof Normalisation normalisation) {
      return normalise(normalisation, shape, x);
    } else if (layer instanceof Pooling pooling) {
      return pool(pooling, shape, x);
    } else if (layer instanceof SelfAttention attention) {
      return attend(attention, shape.positions(), linear(attention, x));
    } else if (layer instanceof Branch branch) {
      return stages.get(branch.from());
    } else if (layer instanceof Residual link) {
      double[] skipped = stages.get(link.from());
      return IntStream.range(0, x.length).mapToDouble(i -> x[i] + skipped[i]).toArray();
    }
    return x;
  }

  /** Maps each row of {@code x} to as many values as the layer has biases. */
  private static double[] linear(WeightedLayer layer, double[] x) {
    Weights weight = layer.weight();
    int inputs = layer.inputs();
    int outputs = layer.bias().size();
    double[] y = new double[x.length / inputs * outputs];
    for (int row = 0; row < x.length / inputs; row++) {
      for (int out = 0; out < outputs; out++) {
        double sum = layer.bias().get(out);
        for (int in = 0; in < inputs; in++) {
          sum += weight.get(out * inputs + in) * x[row * inputs + in];
        }
        y[row * outputs + out] = sum;
      }
    }
    return y;
  }

  private static double[] convolve(Convolution layer, Shape shape, double[] x) {
    int[] pixels = layer.window().pixels(shape);
    int area = layer.window().area();
    int places = pixels.length / area;
    int plane = shape.positions();
    double[] y = new double[layer.outputs() * places];
    for (int i = 0; i < y.length; i++) {
      int out = i / places;
      y[i] = layer.bias().get(out);
      for (int in = 0; in < layer.inputs(); in++) {
        for (int k = 0; k < area; k++) {
          int pixel = pixels[i % places * area + k];
          if (pixel < plane) {
            y[i] +=
                layer.weight().get((out * layer.inputs() + in) * area + k) * x[in * plane + pixel];
          }
        }
      }
    }
    return y;
  }

  private static double[] pool(Pooling layer, Shape shape, double[] x) {
    int[] pixels = layer.window().pixels(shape);
    int area = layer.window().area();
    int places = pixels.length / area;
    int plane = shape.positions();
    double[] y = new double[shape.units() * places];
    for (int i = 0; i < y.length; i++) {
      int channel = i / places;
      int from = i % places * area;
      DoubleStream covered =
          Arrays.stream(pixels, from, from + area)
              .filter(pixel -> pixel < plane)
              .mapToDouble(pixel -> x[channel * plane + pixel]);
      y[i] = (layer.kind() == Pooling.Kind.MAX ? covered.max() : covered.average()).orElseThrow();
    }
    return y;
  }

  private static double[] normalise(Normalisation layer, Shape shape, double[] x) {
    int units = shape.units();
    double[] y = x.clone();
    if (layer.kind() == Normalisation.Kind.LAYER) {
      for (int from = 0; from < x.length; from += units) {
        double mean = Arrays.stream(x, from, from + units).sum() / units;
        double variance =
            Arrays.stream(x, from, from + units).map(v -> (v - mean) * (v - mean)).sum() / units;
        for (int i = from; i < from + units; i++) {
          y[i] = (x[i] - mean) / Math.sqrt(variance + layer.epsilon());
        }
      }
    }
    int plane = shape.isImage() ? shape.positions() : 1;
    for (int i = 0; i < y.length; i++) {
      int unit = i / plane % units;
      y[i] = y[i] * layer.weight().get(unit) + layer.bias().get(unit);
    }
    return y;
  }

  /** Each token's row of {@code projected} holds its query, its key and its value. */
  private static double[] attend(SelfAttention layer, int tokens, double[] projected) {
    int width = layer.outputs();
    int headWidth = width / layer.heads();
    double[] y = new double[tokens * width];
    for (int token = 0; token < tokens; token++) {
      for (int from = 0; from < width; from += headWidth) {
        double[] scores = new double[tokens];
        for (int other = 0; other < tokens; other++) {
          for (int i = from; i < from + headWidth; i++) {
            scores[other] +=
                projected[3 * token * width + i] * projected[(3 * other + 1) * width + i];
          }
          scores[other] /= Math.sqrt(headWidth);
        }
        double[] shares = Activation.of(Activation.Kind.SOFTMAX).apply(scores, tokens);
        for (int other = 0; other < tokens; other++) {
          for (int i = from; i < from + headWidth; i++) {
            y[token * width + i] += shares[other] * projected[(3 * other + 2) * width + i];
          }
        }
      }
    }
    return y;
  }
}
