package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Any number of several classes, each learned as a bit by binary cross-entropy. */
record ClassSetTarget(String name, List<String> classes) implements Target {
  static final String KIND = "classes";

  static ClassSetTarget fit(String name, List<Object> values) {
    List<String> classes =
        values.stream()
            .flatMap(value -> Targets.classesIn(value).stream())
            .distinct()
            .sorted()
            .toList();
    if (classes.isEmpty()) {
      throw new KindredException("the label '" + name + "' names no class for any model");
    }
    return new ClassSetTarget(name, classes);
  }

  static ClassSetTarget read(String name, EncoderFile file, String key) {
    return new ClassSetTarget(name, file.listSetting(key + "classes", String.class));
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
    float[] bits = new float[outputs.size()];
    for (int row = 0; row < values.size(); row++) {
      Set<String> present = Targets.classesIn(values.get(row));
      for (int i = 0; i < width(); i++) {
        bits[row * width() + i] = present.contains(classes.get(i)) ? 1 : 0;
      }
    }
    Tensor truth = outputs.tape().constant(bits, outputs.shape());
    return Losses.binaryCrossEntropy(outputs, truth).mul(values.size());
  }

  @Override
  public void predict(float[] outputs, String key, Map<String, Object> predictions) {
    predictions.put(
        key,
        IntStream.range(0, width()).filter(i -> outputs[i] > 0).mapToObj(classes::get).toList());
    for (int i = 0; i < width(); i++) {
      predictions.put(key + "." + classes.get(i), (float) (1 / (1 + Math.exp(-outputs[i]))));
    }
  }

  @Override
  public String metric() {
    return "bitAccuracy";
  }

  @Override
  public double score(List<float[]> outputs, List<Object> values) {
    int right = 0;
    for (int row = 0; row < values.size(); row++) {
      Set<String> present = Targets.classesIn(values.get(row));
      for (int i = 0; i < width(); i++) {
        boolean predicted = outputs.get(row)[i] > 0;
        right += predicted == present.contains(classes.get(i)) ? 1 : 0;
      }
    }
    return (double) right / values.size() / width();
  }
}
