package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.storage.graph.PackedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The commonest tokens of a sample, with the number of its graphs that have each. A token weighs
 * more the rarer it is, and one that is not listed counts as rare. Immutable.
 */
final class TokenVocabulary {
  private static final int MOST_TOKENS = 1 << 15;

  /** No further graph of a sample is counted once they have had so many tokens among them. */
  private static final int MOST_COUNTED = 1 << 24;

  /** Graphs imagined beside the sample, so that a tiny one weighs all tokens about alike. */
  private static final double PRIOR_GRAPHS = 20;

  private static final double PRIOR_FREQUENCY = 2;

  /** What a token of every graph still weighs. */
  private static final double FLOOR = 0.1;

  /** Whether graphs of free text have tokens of their own, as they do from layout 2 on. */
  final boolean readsText;

  /** Commonest first. */
  private final TokenCounts tokens = new TokenCounts();

  private final int graphs;
  private final int[] frequencies;
  private final float[] rarities;
  private final float unlisted;

  private TokenVocabulary(boolean readsText, int graphs, int[] listed, int[] frequencies) {
    this.readsText = readsText;
    this.graphs = graphs;
    this.frequencies = frequencies;
    rarities = new float[listed.length];
    for (int i = 0; i < listed.length; i++) {
      tokens.add(listed[i]);
      rarities[i] = rarity(frequencies[i]);
    }
    unlisted = rarity(listed.length == 0 ? 0 : frequencies[listed.length - 1] / 2.0);
  }

  /** The inverse document frequency. */
  private float rarity(double frequency) {
    return (float)
        (FLOOR + StrictMath.log((graphs + PRIOR_GRAPHS) / (frequency + PRIOR_FREQUENCY)));
  }

  static TokenVocabulary fit(List<PackedGraph> sample) {
    List<PackedGraph> shuffled = new ArrayList<>(sample);
    Collections.shuffle(shuffled, new Random(1));
    int[] all = {};
    int size = 0;
    int graphs = 0;
    for (; graphs < shuffled.size() && size < MOST_COUNTED; graphs++) {
      TokenCounts own = Workspace.local().count(shuffled.get(graphs), /* readsText= */ true);
      if (all.length < size + own.size()) {
        all = Arrays.copyOf(all, Math.min(2 * size, MOST_COUNTED) + TokenSample.MOST_TOKENS);
      }
      for (int i = 0; i < own.size(); i++) {
        all[size++] = own.token(i);
      }
    }
    Arrays.sort(all, 0, size);
    LongStream.Builder repeated = LongStream.builder();
    for (int first = 0, end = 0; first < size; first = end) {
      while (end < size && all[end] == all[first]) {
        end++;
      }
      if (end - first > 1) {
        repeated.add((long) (first - end) << Integer.SIZE | all[first]);
      }
    }
    long[] commonest = repeated.build().sorted().limit(MOST_TOKENS).toArray();
    return new TokenVocabulary(
        /* readsText= */ true,
        graphs,
        Arrays.stream(commonest).mapToInt(entry -> (int) entry).toArray(),
        Arrays.stream(commonest).mapToInt(entry -> (int) -(entry >> Integer.SIZE)).toArray());
  }

  /** Stores the setting {@code graphs}, and the arrays {@code tokens} and {@code frequencies}. */
  void write(EncoderFile.Builder file) {
    float[] bits = new float[size()];
    float[] counts = new float[size()];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = Float.intBitsToFloat(tokens.token(i));
      counts[i] = frequencies[i];
    }
    file.setting("graphs", graphs).array("tokens", bits).array("frequencies", counts);
  }

  static TokenVocabulary read(EncoderFile file) {
    float[] bits = file.array("tokens").values();
    float[] counts = file.values("frequencies", bits.length);
    return new TokenVocabulary(
        file.intSetting("layout") > 1,
        file.intSetting("graphs"),
        IntStream.range(0, bits.length).map(i -> Float.floatToRawIntBits(bits[i])).toArray(),
        IntStream.range(0, bits.length).map(i -> (int) counts[i]).toArray());
  }

  int size() {
    return tokens.size();
  }

  /** The token's place among the commonest, or -1. */
  int indexOf(int token) {
    return tokens.indexOf(token);
  }

  int token(int index) {
    return tokens.token(index);
  }

  /** The inverse document frequency of the token at this {@link #indexOf place}. */
  float rarityAt(int index) {
    return index < 0 ? unlisted : rarities[index];
  }
}
