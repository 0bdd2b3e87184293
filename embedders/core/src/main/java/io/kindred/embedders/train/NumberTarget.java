package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A number, learned in standard units by squared error. */
record NumberTarget(String name, double mean, double deviation) implements Target {
  static final String KIND = "number";

  static NumberTarget fit(String name, List<Object> values) {
    double mean = mean(values);
    double deviation = Math.sqrt(squaredError(values, row -> mean) / values.size());
    return new NumberTarget(name, mean, deviation > 0 ? deviation : 1);
  }

  static NumberTarget read(String name, EncoderFile file, String key) {
    return new NumberTarget(
        name, file.doubleSetting(key + "mean"), file.doubleSetting(key + "deviation"));
  }

  @Override
  public void write(EncoderFile.Builder file, String key) {
    file.setting(key + "kind", KIND).setting(key + "mean", mean);
    file.setting(key + "deviation", deviation);
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public Tensor loss(Tensor outputs, List<Object> values) {
    return residuals(outputs, values).square().sum();
  }

  /** The outputs less the values, in standard units. */
  Tensor residuals(Tensor outputs, List<Object> values) {
    float[] standard = new float[values.size()];
    for (int row = 0; row < standard.length; row++) {
      standard[row] = (float) ((number(values.get(row)) - mean) / deviation);
    }
    return outputs.sub(outputs.tape().constant(standard, standard.length, 1));
  }

  @Override
  public void predict(float[] outputs, String key, Map<String, Object> predictions) {
    predictions.put(key, (float) estimate(outputs));
  }

  @Override
  public String metric() {
    return "r2";
  }

  /** R squared; where the values do not vary, their variance in training stands in. */
  @Override
  public double score(List<float[]> outputs, List<Object> values) {
    double centre = mean(values);
    double spread = squaredError(values, row -> centre);
    double error = squaredError(values, row -> estimate(outputs.get(row)));
    return 1 - error / (spread > 0 ? spread : values.size() * deviation * deviation);
  }

  private double estimate(float[] outputs) {
    return mean + deviation * outputs[0];
  }

  private static double mean(List<Object> values) {
    return values.stream().mapToDouble(NumberTarget::number).average().orElseThrow();
  }

  private static double squaredError(List<Object> values, IntToDoubleFunction estimate) {
    return IntStream.range(0, values.size())
        .mapToDouble(row -> Math.pow(number(values.get(row)) - estimate.applyAsDouble(row), 2))
        .sum();
  }

  private static double number(Object value) {
    return ((Number) value).doubleValue();
  }
}
