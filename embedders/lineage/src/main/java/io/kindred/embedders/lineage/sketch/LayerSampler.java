package io.kindred.embedders.lineage.sketch;

import io.kindred.storage.SplitMix64;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Balances a plane and keeps as much of it as an allowance of bytes holds. */
final class LayerSampler {
  /** Aligning a side costs the cube of its length. */
  private static final int MAX_SIDE = 192;

  private static final int LINE_BYTES = 7 + 2 * KeptNeurons.SIGNATURE;

  /** More values than this add time but no certainty, so further taps are dropped. */
  private static final int AMPLE_CELLS = 1 << 13;

  private static final int MAX_KEPT_TAPS = 128;
  private static final int FEWEST_CELLS = 16;
  private static final long PLACE_STREAM = 0x706C616365L;
  private static final int BINS_PER_UNIT = 64;
  private static final float[][] WAVES = new float[8 * BINS_PER_UNIT][KeptNeurons.SIGNATURE];

  static {
    // Noise erases fast waves first; waves this far apart are nearly independent.
    for (int bin = 0; bin < WAVES.length; bin++) {
      for (int wave = 0; wave < KeptNeurons.SIGNATURE; wave++) {
        WAVES[bin][wave] = (float) StrictMath.cos((2 + 1.5 * wave) * (bin + 0.5) / BINS_PER_UNIT);
      }
    }
  }

  private LayerSampler() {}

  /** How many rows, columns and taps to keep. */
  record Extent(int rows, int columns, int taps) {
    /** The largest extent within the allowance. Taps go first, as dropping them loses no neuron. */
    static Extent within(Layout layout, int allowance) {
      for (int side = MAX_SIDE; ; side -= 8) {
        int rows = (int) Math.min(layout.rows(), side);
        int columns = (int) Math.min(layout.columns(), side);
        int cells = Math.min(AMPLE_CELLS, allowance - LINE_BYTES * (rows + columns));
        int taps = Math.min(Math.min(layout.taps(), MAX_KEPT_TAPS), cells / (rows * columns));
        // A thin kernel has nothing but its taps to tell its neurons apart.
        int fewest = Math.min(layout.taps(), 32 / Math.min(rows, columns));
        Extent extent = new Extent(rows, columns, Math.max(1, Math.max(taps, fewest)));
        if (extent.bytes() <= allowance || side == 8) {
          return extent;
        }
      }
    }

    int bytes() {
      return rows * columns * taps + LINE_BYTES * (rows + columns);
    }
  }

  /** The sample, unless too few of the plane's values are other than zero. */
  static Optional<SampledLayer> sample(
      Plane source, Layout layout, SampledLayer.Origin origin, int allowance) {
    Plane plane = Plane.forManyPasses(source);
    Balance balance = Balance.of(plane);
    Extent extent = Extent.within(layout, allowance);
    KeptNeurons rows =
        choose(layout.rows(), balance.rowFactors(), balance.rowKeys(), extent.rows());
    KeptNeurons columns =
        choose(layout.columns(), balance.columnFactors(), balance.columnKeys(), extent.columns());
    int count = rows.count() * columns.count() * extent.taps();
    if (count < FEWEST_CELLS) {
      return Optional.empty();
    }
    SampledLayer layer = new SampledLayer(origin, rows, columns, new byte[count]);
    fill(layer, plane, balance);
    return Optional.of(layer);
  }

  private static KeptNeurons choose(long length, float[] factors, float[] keys, int wanted) {
    int live = (int) IntStream.range(0, factors.length).filter(i -> factors[i] > 0).count();
    byte[] roles = new byte[factors.length];
    if (live <= wanted) {
      Arrays.fill(roles, (byte) (KeptNeurons.PLACED | KeptNeurons.KEYED));
    } else {
      // The places with the highest hashes stay the same when a side grows or the allowance
      // changes.
      float[] hashes = new float[factors.length];
      for (int i = 0; i < hashes.length; i++) {
        hashes[i] = factors[i] > 0 ? (float) (SplitMix64.at(PLACE_STREAM, i) >>> 40) : -1;
      }
      int placed = wanted * 3 / 8;
      Arrays.stream(Ranking.descending(hashes), 0, placed)
          .forEach(i -> roles[i] = KeptNeurons.PLACED);
      Arrays.stream(Ranking.descending(keys), 0, wanted - placed)
          .forEach(i -> roles[i] |= KeptNeurons.KEYED);
    }
    int[] kept =
        IntStream.range(0, roles.length).filter(i -> roles[i] != 0 && factors[i] > 0).toArray();
    KeptNeurons side = KeptNeurons.blank(length, live, kept);
    for (int i = 0; i < kept.length; i++) {
      side.roles()[i] = roles[kept[i]];
      side.scales()[i] = SketchFormat.roundScale(1 / factors[kept[i]]);
    }
    return side;
  }

  private static void fill(SampledLayer layer, Plane plane, Balance balance) {
    KeptNeurons rows = layer.rows();
    KeptNeurons columns = layer.columns();
    float[] columnFactors = balance.columnFactors();
    float[][] rowWaves = new float[rows.count()][KeptNeurons.SIGNATURE];
    float[][] columnWaves = new float[columns.count()][KeptNeurons.SIGNATURE];
    int[] taps = centreFirst(plane.taps(), layer.keptTaps());
    int stride = plane.columns();
    float[] row = new float[plane.width()];
    int cell = 0;
    for (int r = 0; r < plane.rows(); r++) {
      float factor = balance.rowFactors()[r];
      if (factor == 0) {
        continue;
      }
      plane.read(r, row);
      for (int k = 0; k < columns.count(); k++) {
        int c = columns.indices()[k];
        for (int i = c; i < row.length; i += stride) {
          addWaves(row[i] * columnFactors[c] * factor, columnWaves[k]);
        }
      }
      int kept = rows.find(r);
      if (kept >= 0) {
        for (int c = 0; c < stride; c++) {
          for (int i = c; i < row.length && columnFactors[c] > 0; i += stride) {
            addWaves(row[i] * columnFactors[c] * factor, rowWaves[kept]);
          }
        }
        for (int c : columns.indices()) {
          for (int tap : taps) {
            layer.cells()[cell++] =
                SampledLayer.encode(row[tap * stride + c] * columnFactors[c] * factor);
          }
        }
      }
    }
    store(rowWaves, columns.live() * plane.taps(), rows);
    store(columnWaves, rows.live() * plane.taps(), columns);
  }

  private static int[] centreFirst(int taps, int kept) {
    return IntStream.range(0, kept).map(i -> (taps / 2 + i) % taps).toArray();
  }

  private static void addWaves(float value, float[] sums) {
    float[] waves = WAVES[Math.min(WAVES.length - 1, (int) (Math.abs(value) * BINS_PER_UNIT))];
    for (int wave = 0; wave < KeptNeurons.SIGNATURE; wave++) {
      sums[wave] += waves[wave];
    }
  }

  private static void store(float[][] sums, int terms, KeptNeurons side) {
    for (int i = 0; i < side.signatures().length; i++) {
      float mean = sums[i / KeptNeurons.SIGNATURE][i % KeptNeurons.SIGNATURE] / terms;
      side.signatures()[i] =
          (short) Math.round(Math.max(-1, Math.min(1, mean)) * KeptNeurons.SIGNATURE_UNIT);
    }
  }
}
