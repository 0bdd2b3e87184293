package io.kindred.embedders.tokens;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.StoredSizes;
import io.kindred.hashing.Vectors;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.graph.PackedGraph;
import java.nio.ByteBuffer;

/**
 * The network: a vector for each of the commonest tokens. A graph's embedding is the weighted sum
 * of its tokens' vectors, scaled to length 1. Any other token has a fixed pseudo-random vector, so
 * that what training never saw still tells graphs apart. Immutable.
 */
final class TokenTable {
  /**
   * A value is a level from 0 to 126, a byte each; four of those are the bits of a finite float.
   */
  static final int LEVELS_PER_WORD = Long.BYTES;

  private static final int MIDDLE = 63;

  /** Two of a word's levels, each with room above it for a sum. */
  private static final long TWO_LEVELS = 0xFF000000FFL;

  private static final int SUM_BITS = 23;

  /** A pseudo-random vector has this many values that are not 0. */
  private static final int SPREAD = 4;

  final TokenVocabulary vocabulary;
  final int width;

  /** Row by row, the size of a level; and the levels. */
  private final float[] scales;

  private final long[] levels;

  private TokenTable(TokenVocabulary vocabulary, int width, float[] scales, long[] levels) {
    this.vocabulary = vocabulary;
    this.width = width;
    this.scales = scales;
    this.levels = levels;
  }

  /** Rounds the vectors of the commonest tokens, which are given row by row. */
  static TokenTable of(TokenVocabulary vocabulary, int width, float[] values) {
    float[] scales = new float[values.length / width];
    long[] levels = new long[values.length / LEVELS_PER_WORD];
    for (int i = 0; i < values.length; i++) {
      scales[i / width] = Math.max(scales[i / width], Math.abs(values[i]) / MIDDLE);
    }
    for (int i = 0; i < values.length; i++) {
      long level = (long) MIDDLE + Math.round(values[i] / scales[i / width]);
      levels[i / LEVELS_PER_WORD] |= level << (Byte.SIZE * (i % LEVELS_PER_WORD));
    }
    return new TokenTable(vocabulary, width, scales, levels);
  }

  /** Adds a token's pseudo-random vector, whose length is about 1, to {@code width} values. */
  static void addRandom(int token, float factor, float[] sum, int from, int width) {
    long bits = SplitMix64.mix(token);
    float value = factor / (float) Math.sqrt(SPREAD);
    for (int i = 0; i < SPREAD; i++, bits >>>= Long.SIZE / SPREAD) {
      sum[from + (int) (((bits & 0x7FFF) * width) >>> 15)] += (bits & 0x8000) == 0 ? value : -value;
    }
  }

  /** What multiplies a token's vector: the root of its weight, so that products give weights. */
  static float factor(int token, float rarity, int count, boolean molecule) {
    return (float) Math.sqrt(TokenKind.of(token).weight(rarity, count, molecule));
  }

  float[] embed(PackedGraph graph) {
    float[] sum = sum(graph);
    Vectors.normalise(sum);
    return sum;
  }

  /** The embedding before it is scaled. */
  float[] sum(PackedGraph graph) {
    TokenCounts tokens = Workspace.local().count(graph, vocabulary.readsText);
    float[] sum = new float[width];
    int[] rows = new int[tokens.size()];
    float[] factors = new float[tokens.size()];
    int count = 0;
    for (int i = 0; i < tokens.size(); i++) {
      int token = tokens.token(i);
      int index = vocabulary.indexOf(token);
      float factor = factor(token, vocabulary.rarityAt(index), tokens.count(i), graph.isMolecule());
      if (index >= 0 && index < scales.length) {
        rows[count] = index;
        factors[count++] = factor * scales[index];
      } else {
        addRandom(token, factor, sum, 0, width);
      }
    }
    addRows(rows, factors, count, sum);
    return sum;
  }

  /** Sums in whole numbers, two levels to a multiplication, so the table stays a byte a value. */
  private void addRows(int[] rows, float[] factors, int count, float[] sum) {
    double total = Float.MIN_NORMAL;
    for (int i = 0; i < count; i++) {
      total += factors[i];
    }
    double unit = Math.scalb(1.0, Math.getExponent(total) + 1 - SUM_BITS);
    int words = width / LEVELS_PER_WORD;
    long[] sums = new long[words * LEVELS_PER_WORD / 2];
    long units = 0;
    for (int i = 0; i < count; i++) {
      long factor = (long) (factors[i] / unit + 0.5);
      units += factor;
      for (int word = 0, from = rows[i] * words; word < words; word++) {
        long packed = levels[from + word];
        sums[4 * word] += factor * (packed & TWO_LEVELS);
        sums[4 * word + 1] += factor * (packed >>> 8 & TWO_LEVELS);
        sums[4 * word + 2] += factor * (packed >>> 16 & TWO_LEVELS);
        sums[4 * word + 3] += factor * (packed >>> 24 & TWO_LEVELS);
      }
    }
    for (int d = 0; d < width; d++) {
      long pair = sums[d / LEVELS_PER_WORD * 4 + d % 4];
      int own = (int) (d % LEVELS_PER_WORD < 4 ? pair : pair >>> Integer.SIZE);
      sum[d] += (float) (unit * (own - MIDDLE * units));
    }
  }

  /** Stores the vocabulary, {@code width}, and the arrays {@code scales} and {@code levels}. */
  void write(EncoderFile.Builder file) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * levels.length);
    bytes.asLongBuffer().put(levels);
    float[] bits = new float[2 * levels.length];
    bytes.asFloatBuffer().get(bits);
    vocabulary.write(file);
    file.setting("width", width).array("scales", scales).array("levels", bits);
  }

  static TokenTable read(EncoderFile file) {
    int width = StoredSizes.read(file, "width", TokenOptions.WIDTH);
    float[] scales = file.array("scales").values();
    float[] stored = file.values("levels", Math.multiplyExact(scales.length, width) / Float.BYTES);
    long[] levels = new long[stored.length / 2];
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * levels.length);
    bytes.asFloatBuffer().put(stored);
    bytes.asLongBuffer().get(levels);
    return new TokenTable(TokenVocabulary.read(file), width, scales, levels);
  }
}
