package io.kindred.hashing;

import java.util.Arrays;
import java.util.Random;

/**
 * The map {@code x -> x W + b}: a learned feature map, principal axes, or hyperplanes, one an
 * output. Immutable.
 */
public final class AffineMap {
  /** One array an input, since the JIT compiler vectorises only loops with one shared index. */
  private final float[][] weights;

  private final float[] bias;

  private AffineMap(float[][] weights, float[] bias) {
    this.weights = weights;
    this.bias = bias;
  }

  /**
   * The map with these values.
   *
   * @param weights [inputs, outputs], row by row
   */
  public static AffineMap of(float[] weights, float[] bias) {
    if (bias.length == 0 || weights.length % bias.length != 0) {
      throw new IllegalArgumentException(weights.length + " weights, " + bias.length + " outputs");
    }
    float[][] rows = new float[weights.length / bias.length][];
    for (int input = 0; input < rows.length; input++) {
      rows[input] = Arrays.copyOfRange(weights, input * bias.length, (input + 1) * bias.length);
    }
    return new AffineMap(rows, bias.clone());
  }

  /** The map without a bias that has these rows of weights, which are not copied. */
  static AffineMap ofRows(float[][] rows) {
    return new AffineMap(rows, new float[rows[0].length]);
  }

  /** Hyperplanes through the origin, with unit normals drawn uniformly. */
  public static AffineMap randomHyperplanes(int inputs, int count, Random random) {
    float[][] normals = new float[count][inputs];
    for (float[] normal : normals) {
      for (int input = 0; input < inputs; input++) {
        normal[input] = (float) random.nextGaussian();
      }
      Vectors.normalise(normal);
    }
    return ofRows(Vectors.transpose(normals));
  }

  public int inputs() {
    return weights.length;
  }

  public int outputs() {
    return bias.length;
  }

  public float[] apply(float[] input) {
    if (input.length != weights.length) {
      throw new IllegalArgumentException(input.length + " inputs, not " + weights.length);
    }
    float[] output = bias.clone();
    addProduct(input, 0, output);
    return output;
  }

  /** This map followed by the next, as one. */
  public AffineMap then(AffineMap next) {
    float[][] rows = new float[weights.length][next.outputs()];
    for (int input = 0; input < rows.length; input++) {
      next.addProduct(weights[input], 0, rows[input]);
    }
    return new AffineMap(rows, next.apply(bias));
  }

  /** The same map, shifted so that it sends this point to zero. */
  AffineMap centredOn(float[] point) {
    float[] shift = ofRows(weights).apply(point);
    Vectors.scale(shift, -1);
    return new AffineMap(weights, shift);
  }

  /** Adds to {@code output} what the inputs from {@code firstInput} on contribute. */
  void addProduct(float[] values, int firstInput, float[] output) {
    int i = 0;
    for (; i + 4 <= values.length; i += 4) {
      addFourRows(values, i, firstInput + i, output);
    }
    for (; i < values.length; i++) {
      Vectors.addScaled(output, values[i], weights[firstInput + i]);
    }
  }

  /** Four rows a pass quarter the loads and stores of the output. */
  private void addFourRows(float[] values, int from, int firstRow, float[] output) {
    float a = values[from];
    float b = values[from + 1];
    float c = values[from + 2];
    float d = values[from + 3];
    float[] rowA = weights[firstRow];
    float[] rowB = weights[firstRow + 1];
    float[] rowC = weights[firstRow + 2];
    float[] rowD = weights[firstRow + 3];
    for (int j = 0; j < output.length; j++) {
      output[j] += a * rowA[j] + b * rowB[j] + c * rowC[j] + d * rowD[j];
    }
  }

  /** Writes {@code weights[] bias[]}. */
  void write(FloatWriter out) {
    float[] flat = new float[inputs() * outputs()];
    for (int input = 0; input < weights.length; input++) {
      System.arraycopy(weights[input], 0, flat, input * outputs(), outputs());
    }
    out.array(flat).array(bias);
  }

  static AffineMap read(FloatReader in) {
    return of(in.array(), in.array());
  }
}
