package io.kindred.embedders.lineage.sketch;

import io.kindred.storage.InputException;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.Locale;

/**
 * What one pass over all of a tensor's values yields.
 *
 * @param digest a sum of hashes of each value with its place. Rows and columns enter alike, so that
 *     it survives a transpose or another kernel layout, but not a permutation
 * @param meanSize the mean absolute value
 * @param peakedness the mean square over the squared mean size, which no permutation changes
 * @param mask whether the tensor is a buffer that holds infinities on purpose
 */
public record TensorScan(long digest, double meanSize, double peakedness, boolean mask) {
  private static final int CHUNK = 1 << 13;
  private static final long TAP_STREAM = 0x7461707321L;
  private static final long ODD = 0xD6E8FEB86659FD93L;

  /** Scans tensors one after another with the same buffers. */
  static final class Scanner {
    private final String source;
    private final float[] values = new float[CHUNK];
    private final double[] wideValues = new double[CHUNK];
    private final long[] places = new long[CHUNK];

    Scanner(String source) {
      this.source = source;
    }

    TensorScan scan(StoredTensor tensor, Layout layout) {
      long size = layout.size();
      boolean wide = tensor.dtype().matches("f64|[iu](32|64)");
      long digest = 0;
      double sum = 0;
      double squares = 0;
      boolean mask = false;
      Places walk = new Places(layout);
      for (long from = 0; from < size; from += CHUNK) {
        int length = (int) Math.min(CHUNK, size - from);
        tensor.read(from, values, 0, length);
        walk.next(places, length);
        for (int i = 0; i < length; i++) {
          // Adding zero turns -0 into 0.
          long hash = (places[i] ^ Float.floatToRawIntBits(values[i] + 0f)) * ODD;
          digest += hash ^ (hash >>> 32);
          double value = values[i];
          sum += Math.abs(value);
          squares += value * value;
        }
        if (wide) {
          digest += digestOfLostDigits(tensor, from, length);
        }
        if (!mask && !Double.isFinite(sum)) {
          requireMask(tensor);
          mask = true;
        }
      }
      return mask || sum == 0
          ? new TensorScan(digest, 0, 0, mask)
          : new TensorScan(digest, sum / size, squares * (double) size / (sum * sum), false);
    }

    private long digestOfLostDigits(StoredTensor tensor, long from, int length) {
      tensor.read(from, wideValues, 0, length);
      long digest = 0;
      for (int i = 0; i < length; i++) {
        if (wideValues[i] != values[i]) {
          digest += SplitMix64.mix(places[i] ^ Double.doubleToLongBits(wideValues[i]));
        }
      }
      return digest;
    }

    /** A mask holds minus infinity and one other value; a range observer starts at infinity. */
    private void requireMask(StoredTensor tensor) {
      String name = tensor.name().toLowerCase(Locale.ROOT);
      boolean observer = name.endsWith("min_val") || name.endsWith("max_val");
      boolean weight = name.endsWith("weight") || name.endsWith("kernel");
      float other = Float.NaN;
      boolean varied = false;
      long infinite = -1;
      long size = tensor.size();
      for (long from = 0; from < size; from += CHUNK) {
        int length = (int) Math.min(CHUNK, size - from);
        tensor.read(from, values, 0, length);
        for (int i = 0; i < length; i++) {
          float value = values[i];
          if (Float.isNaN(value) || (value == Float.POSITIVE_INFINITY && !observer)) {
            throw refusal(tensor, Float.isNaN(value) ? "NaN" : "an infinite value", from + i);
          } else if (Float.isInfinite(value)) {
            infinite = infinite < 0 ? from + i : infinite;
          } else {
            varied |= !Float.isNaN(other) && value != other;
            other = value;
          }
        }
      }
      if (weight || (varied && !observer && !name.contains("mask"))) {
        throw refusal(tensor, "an infinite value", infinite);
      }
    }

    private InputException refusal(StoredTensor tensor, String what, long position) {
      return new InputException(
          source,
          "tensor '%s' holds %s at position %s; the training diverged or the file is damaged"
              .formatted(tensor.name(), what, position));
    }
  }

  /** Gives each value, in the order stored, the sum of a key for its row, column and tap. */
  private static final class Places {
    private final long[] lengths;
    private final long[] streams;
    private final long[] position = new long[3];
    private final long[] fastestKeys;
    private long slowerKeys;

    Places(Layout layout) {
      long rows = layout.rows();
      long columns = layout.columns();
      if (layout.tapsFirst() || layout.taps() == 1) {
        lengths = new long[] {layout.taps(), rows, columns};
        streams = new long[] {TAP_STREAM, SplitMix64.mix(rows), SplitMix64.mix(columns)};
      } else {
        lengths = new long[] {rows, columns, layout.taps()};
        streams = new long[] {SplitMix64.mix(rows), SplitMix64.mix(columns), TAP_STREAM};
      }
      fastestKeys = new long[lengths[2] <= 1 << 16 ? (int) lengths[2] : 0];
      Arrays.setAll(fastestKeys, i -> SplitMix64.at(streams[2], i));
      slowerKeys = SplitMix64.at(streams[0], 0);
    }

    void next(long[] into, int length) {
      for (int done = 0; done < length; ) {
        int run = (int) Math.min(length - done, lengths[2] - position[2]);
        long base = slowerKeys + SplitMix64.at(streams[1], position[1]);
        if (fastestKeys.length > 0) {
          int start = (int) position[2];
          for (int i = 0; i < run; i++) {
            into[done + i] = base + fastestKeys[start + i];
          }
        } else {
          for (int i = 0; i < run; i++) {
            into[done + i] = base + SplitMix64.at(streams[2], position[2] + i);
          }
        }
        done += run;
        position[2] += run;
        if (position[2] == lengths[2]) {
          position[2] = 0;
          if (++position[1] == lengths[1]) {
            position[1] = 0;
            slowerKeys = SplitMix64.at(streams[0], ++position[0]);
          }
        }
      }
    }
  }
}
