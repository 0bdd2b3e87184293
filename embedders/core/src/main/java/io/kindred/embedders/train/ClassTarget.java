package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One of several classes, learned by cross-entropy. */
record ClassTarget(String name, List<String> classes) implements Target {
  static final String KIND = "class";

  static ClassTarget fit(String name, List<Object> values) {
    return new ClassTarget(
        name, values.stream().map(Object::toString).distinct().sorted().toList());
  }

  static ClassTarget read(String name, EncoderFile file, String key) {
    return new ClassTarget(name, file.listSetting(key + "classes", String.class));
  }

  @Override
  public void write(EncoderFile.Builder file, String key) {
    file.setting(key + "kind", KIND).setting(key + "classes", classes);
  }

  @Override
  public int width() {
    return classes.size();
  }

  @Override
  public Tensor loss(Tensor outputs, List<Object> values) {
    int[] truth = values.stream().mapToInt(value -> classes.indexOf(value.toString())).toArray();
    return Losses.crossEntropy(outputs, truth).mul(truth.length);
  }

  @Override
  public void predict(float[] outputs, String key, Map<String, Object> predictions) {
    int best = best(outputs);
    double total = 0;
    for (float logit : outputs) {
      total += Math.exp(logit - outputs[best]);
    }
    predictions.put(key, classes.get(best));
    predictions.put(key + ".probability", (float) (1 / total));
  }

  @Override
  public String metric() {
    return "accuracy";
  }

  @Override
  public double score(List<float[]> outputs, List<Object> values) {
    long right =
        IntStream.range(0, values.size())
            .filter(row -> classes.get(best(outputs.get(row))).equals(values.get(row).toString()))
            .count();
    return (double) right / values.size();
  }

  private static int best(float[] logits) {
    int best = 0;
    for (int i = 1; i < logits.length; i++) {
      best = logits[i] > logits[best] ? i : best;
    }
    return best;
  }
}
