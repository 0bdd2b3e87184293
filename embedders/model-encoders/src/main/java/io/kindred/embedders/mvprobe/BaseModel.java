package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.lora.LoraAdapter;
import java.util.List;
import java.util.Locale;

/**
 * Recognises the base model that a zoo was fine-tuned from. Probes are tied to the positions of
 * neurons, so the embedding of any other model's layer would be noise.
 *
 * @param name the base that the adapters all name, or empty
 * @param mean the zoo's mean weights at some positions; empty if it has no common base, or adapters
 * @param minCorrelation how alike those a model's weights must be
 */
record BaseModel(String name, float[] mean, double minCorrelation) {
  private static final int MAX_POSITIONS = 4096;

  /** Below this median correlation with the others, a zoo's members count as trained apart. */
  private static final double COMMON_BASE = 0.5;

  /** What one checkpoint shows of its base. */
  record Trace(String source, String name, float[] weights) {
    static Trace of(Checkpoint checkpoint, WeightMatrix matrix) {
      if (matrix.rank() > 0) {
        return new Trace(checkpoint.source(), LoraAdapter.baseName(checkpoint), new float[0]);
      }
      float[] all = matrix.left();
      float[] weights = new float[Math.min(MAX_POSITIONS, all.length)];
      int stride = all.length / weights.length;
      for (int i = 0; i < weights.length; i++) {
        // The offset keeps the positions from falling in a few columns.
        weights[i] = all[i * stride + i % stride];
      }
      return new Trace(checkpoint.source(), "", weights);
    }
  }

  /**
   * Finds the base of the training models.
   *
   * @throws InputException if one of them has another
   */
  static BaseModel of(List<Trace> zoo) {
    float[] mean = new float[zoo.get(0).weights().length];
    for (Trace trace : zoo) {
      for (int i = 0; i < mean.length; i++) {
        mean[i] += trace.weights()[i] / zoo.size();
      }
    }
    double[] alike =
        zoo.stream()
            .mapToDouble(trace -> correlationWithOthers(trace, mean, zoo.size()))
            .sorted()
            .toArray();
    double median = alike[alike.length / 2];
    String name =
        zoo.stream().map(Trace::name).filter(each -> !each.isEmpty()).findFirst().orElse("");
    BaseModel base =
        median >= COMMON_BASE
            ? new BaseModel(name, mean, median / 2)
            : new BaseModel(name, new float[0], 0);
    zoo.forEach(base::require);
    return base;
  }

  static BaseModel read(EncoderFile file) {
    return new BaseModel(
        file.textSetting("base.name"),
        file.array("base.mean").values(),
        file.doubleSetting("base.correlation"));
  }

  void write(EncoderFile.Builder file) {
    file.setting("base.name", name)
        .setting("base.correlation", minCorrelation)
        .array("base.mean", mean);
  }

  /** Refuses a checkpoint that shows another base. */
  void require(Trace trace) {
    if (!name.isEmpty() && !trace.name().isEmpty() && !name.equalsIgnoreCase(trace.name())) {
      throw new InputException(
          trace.source(),
          "it adapts '%s', but this mvprobe encoder is for adapters of '%s'"
              .formatted(trace.name(), name));
    }
    double correlation = mean.length == 0 ? 0 : correlation(trace.weights(), mean);
    if (correlation < minCorrelation) {
      throw new InputException(
          trace.source(),
          String.format(
              Locale.ROOT,
              "it is no fine-tune of this mvprobe encoder's base model, or its neurons were reordered (its weights correlate at %.2f, and %.2f is needed)",
              correlation,
              minCorrelation));
    }
  }

  private static double correlationWithOthers(Trace trace, float[] mean, int count) {
    float[] others = new float[mean.length];
    for (int i = 0; i < mean.length; i++) {
      others[i] = mean[i] - trace.weights()[i] / count;
    }
    return correlation(trace.weights(), others);
  }

  /** Pearson's, or 0 if either does not vary. */
  private static double correlation(float[] a, float[] b) {
    double spread = Math.sqrt(covariance(a, a) * covariance(b, b));
    return spread > 0 ? covariance(a, b) / spread : 0;
  }

  private static double covariance(float[] a, float[] b) {
    double products = 0;
    double sumA = 0;
    double sumB = 0;
    for (int i = 0; i < a.length; i++) {
      products += (double) a[i] * b[i];
      sumA += a[i];
      sumB += b[i];
    }
    return products - sumA * sumB / a.length;
  }
}
