package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.storage.SplitMix64;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * Random features of one aspect of a model, in two bits each. Kin have correlated features.
 *
 * @param key equal for views that can be compared
 * @param weight about how many of the features are independent, less if the view may well be
 *     meaningless
 * @param negative a bit for each feature below zero
 * @param strong a bit for each feature more than a standard deviation from zero
 * @param peaks the features farthest from zero, farthest first
 */
public record RandomFeatures(int key, int weight, long[] negative, long[] strong, short[] peaks) {
  /** Quantises features whose mean is zero. */
  static RandomFeatures of(int key, int weight, float[] features, int peakCount) {
    double deviation = Math.sqrt(Matrices.dot(features, features) / features.length);
    int words = features.length / Long.SIZE;
    RandomFeatures view =
        new RandomFeatures(key, weight, new long[words], new long[words], new short[peakCount]);
    float[] sizes = new float[features.length];
    for (int i = 0; i < features.length; i++) {
      sizes[i] = Math.abs(features[i]);
      view.negative[i / Long.SIZE] |= features[i] < 0 ? 1L << i : 0;
      view.strong[i / Long.SIZE] |= sizes[i] > deviation ? 1L << i : 0;
    }
    int[] order = Ranking.descending(sizes);
    for (int i = 0; i < peakCount; i++) {
      view.peaks[i] = (short) order[i];
    }
    return view;
  }

  /** A bucket for each peak and its sign: correlated features share their extremes. */
  public IntStream buckets() {
    return IntStream.range(0, peaks.length).map(i -> bucket(peaks[i]));
  }

  private int bucket(int feature) {
    long sign = (negative[feature / Long.SIZE] >>> feature) & 1;
    return (int) (SplitMix64.at(SplitMix64.mix(key), 2L * feature + sign) >>> 33);
  }

  /** The cosine of the features, read as -3, -1, 1 and 3. */
  public double correlation(RandomFeatures other) {
    return dot(other) / Math.sqrt((double) dot(this) * other.dot(other));
  }

  private int dot(RandomFeatures other) {
    int sum = 0;
    for (int i = 0; i < negative.length; i++) {
      long opposed = negative[i] ^ other.negative[i];
      long both = strong[i] & other.strong[i];
      long one = strong[i] ^ other.strong[i];
      sum +=
          9 * balance(both, opposed) + 3 * balance(one, opposed) + balance(~(both | one), opposed);
    }
    return sum;
  }

  private static int balance(long features, long opposed) {
    return Long.bitCount(features) - 2 * Long.bitCount(features & opposed);
  }

  /** Writes {@code key:i32 weight:u16 words:u8 (negative:i64 strong:i64)* peaks:u16 peak:i16*}. */
  public void write(DataOutputStream out) throws IOException {
    out.writeInt(key);
    out.writeShort(weight);
    out.writeByte(negative.length);
    for (int i = 0; i < negative.length; i++) {
      out.writeLong(negative[i]);
      out.writeLong(strong[i]);
    }
    out.writeShort(peaks.length);
    for (short peak : peaks) {
      out.writeShort(peak);
    }
  }

  public static RandomFeatures read(DataInputStream in) throws IOException {
    int key = in.readInt();
    int weight = in.readUnsignedShort();
    long[] negative = new long[in.readUnsignedByte()];
    long[] strong = new long[negative.length];
    for (int i = 0; i < negative.length; i++) {
      negative[i] = in.readLong();
      strong[i] = in.readLong();
    }
    short[] peaks = new short[in.readUnsignedShort()];
    for (int i = 0; i < peaks.length; i++) {
      peaks[i] = in.readShort();
    }
    return new RandomFeatures(key, weight, negative, strong, peaks);
  }
}
