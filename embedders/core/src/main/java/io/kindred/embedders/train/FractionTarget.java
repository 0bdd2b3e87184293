package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import java.util.List;
import java.util.Map;

/**
 * A number from 0 to 1, such as an accuracy: learned through a sigmoid by binary cross-entropy, and
 * judged by how it ranks.
 */
record FractionTarget(String name) implements Target {
  static final String KIND = "fraction";

  static FractionTarget fit(String name, List<Object> values) {
    for (Object value : values) {
      if (!(value instanceof Number number
          && number.doubleValue() >= 0
          && number.doubleValue() <= 1)) {
        throw new KindredException(
            "the option fractions names '%s', whose value '%s' is no number from 0 to 1"
                .formatted(name, value));
      }
    }
    return new FractionTarget(name);
  }

  @Override
  public void write(EncoderFile.Builder file, String key) {
    file.setting(key + "kind", KIND);
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public Tensor loss(Tensor outputs, List<Object> values) {
    float[] fractions = new float[values.size()];
    for (int row = 0; row < fractions.length; row++) {
      fractions[row] = ((Number) values.get(row)).floatValue();
    }
    Tensor targets = outputs.tape().constant(fractions, fractions.length, 1);
    return Losses.binaryCrossEntropy(outputs, targets).mul(fractions.length);
  }

  @Override
  public void predict(float[] outputs, String key, Map<String, Object> predictions) {
    predictions.put(key, (float) (1 / (1 + Math.exp(-outputs[0]))));
  }

  @Override
  public String metric() {
    return "tau";
  }

  @Override
  public double score(List<float[]> outputs, List<Object> values) {
    return Kendall.tau(
        outputs.stream().mapToDouble(row -> row[0]).toArray(),
        values.stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray());
  }
}
