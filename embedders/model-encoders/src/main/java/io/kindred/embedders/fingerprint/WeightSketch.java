package io.kindred.embedders.fingerprint;

import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The fingerprint of a model's weights: a count sketch of a sample of each tensor, in which every
 * tensor counts alike. A tensor is known by its shape and its turn among those of that shape, so
 * neither a prefix of the names nor the file's order matters.
 */
final class WeightSketch {
  private static final int RUN = 256;
  private static final int MOST_RUNS_OF_TENSOR = 64;
  private static final int MOST_RUNS = 1 << 15;
  private static final int SIGNS = 512;
  static final int WORDS = 1 + SIGNS / Long.SIZE;

  /** What is not learned, and would make strangers look alike or drown a fine-tune's change. */
  private static final Pattern BUFFER =
      Pattern.compile(
          "running_|moving_|inv_freq|(^|[._/])(grid|mask|masked_bias)$|\\.attn\\.bias$");

  /** What fine-tunes of one base resize, replace or drop: vocabularies and heads. */
  private static final Pattern EXCHANGEABLE =
      Pattern.compile(
          "word_embeddings|embed_tokens|token_embd|(^|\\.)(wte|shared|lm_head|cls|pooler|classifier"
              + "|score|qa_outputs)\\.|^(module\\.|model\\.)?(fc|head|output)\\.(weight|bias)$");

  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private final CountSketch sketch = new CountSketch();
  private final double[] signs = new double[SIGNS];
  private long signed;

  private WeightSketch() {}

  /** Empty for a model without a floating-point matrix. */
  static Optional<Fingerprint> of(Checkpoint checkpoint) {
    List<StoredTensor> learned =
        checkpoint.tensors().stream()
            .filter(tensor -> tensor.kind() == StoredTensor.Kind.FLOAT && tensor.size() > 0)
            .filter(tensor -> !BUFFER.matcher(tensor.name()).find())
            .toList();
    List<StoredTensor> body =
        learned.stream().filter(tensor -> !EXCHANGEABLE.matcher(tensor.name()).find()).toList();
    return Stream.of(body, learned)
        .filter(tensors -> tensors.stream().anyMatch(WeightSketch::isMatrix))
        .findFirst()
        .map(tensors -> new WeightSketch().take(tensors));
  }

  private Fingerprint take(List<StoredTensor> tensors) {
    int runs = Math.max(1, Math.min(MOST_RUNS_OF_TENSOR, MOST_RUNS / tensors.size()));
    Map<String, StoredTensor> inOrder = new TreeMap<>();
    tensors.forEach(tensor -> inOrder.put(sortKey(tensor), tensor));
    Map<Long, Integer> turns = new HashMap<>();
    long layout = 0;
    for (StoredTensor tensor : inOrder.values()) {
      long shape = CountSketch.hashAll(tensor.shape());
      long seed = CountSketch.hash(shape, turns.merge(shape, 1, Integer::sum));
      layout += seed;
      float[] sample = sample(tensor, runs, seed);
      double weight = 1 / Math.sqrt(sample.length);
      for (int i = 0; i < sample.length; i++) {
        sketch.add(CountSketch.hash(seed, i), weight * sample[i]);
      }
      if (isMatrix(tensor)) {
        addSigns(sample, seed);
      }
    }
    long[] words = new long[WORDS];
    words[0] = Math.min(SIGNS, signed);
    for (int i = 0; i < SIGNS; i++) {
      words[1 + i / Long.SIZE] |= signs[i] > 0 ? 1L << i : 0;
    }
    return new Fingerprint(new Signature(Basis.WEIGHTS, layout, "", words), sketch.toFloats());
  }

  /** By shape, and then by name with layer 2 before layer 10. */
  private static String sortKey(StoredTensor tensor) {
    String padded =
        NUMBER
            .matcher(tensor.name())
            .replaceAll(number -> (char) ('a' + number.group().length()) + number.group());
    return Arrays.toString(tensor.shape()) + padded + ' ' + tensor.name();
  }

  /** All of a small tensor, or one run of values from each of so many equal parts. */
  private static float[] sample(StoredTensor tensor, int runs, long seed) {
    if (tensor.size() <= (long) runs * RUN) {
      return tensor.toFloats();
    }
    float[] sample = new float[runs * RUN];
    long part = tensor.size() / runs;
    for (int run = 0; run < runs; run++) {
      long offset = Math.floorMod(CountSketch.hash(~seed, run), part - RUN + 1);
      tensor.read(run * part + offset, sample, run * RUN, RUN);
    }
    return sample;
  }

  /** Standardised, so that neither a common offset nor one loud layer decides who is kin. */
  private void addSigns(float[] sample, long seed) {
    double sum = 0;
    for (float value : sample) {
      sum += value;
    }
    double mean = sum / sample.length;
    double squares = 0;
    for (float value : sample) {
      squares += (value - mean) * (value - mean);
    }
    double scale = squares > 0 ? Math.sqrt(sample.length / squares) : 0;
    for (int i = 0; i < sample.length; i++) {
      double standard = scale * (sample[i] - mean);
      signs[(int) (signed++ % SIGNS)] += CountSketch.hash(seed, i) < 0 ? -standard : standard;
    }
  }

  private static boolean isMatrix(StoredTensor tensor) {
    return Arrays.stream(tensor.shape()).filter(side -> side > 1).count() > 1;
  }
}
