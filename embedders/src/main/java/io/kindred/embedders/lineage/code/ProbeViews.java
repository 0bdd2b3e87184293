package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.align.Anchors;
import io.kindred.embedders.lineage.align.Grid;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.matrix.Spectrum;
import io.kindred.embedders.lineage.sketch.Layer;
import io.kindred.embedders.lineage.sketch.Mixing;
import io.kindred.embedders.lineage.sketch.Side;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Embeds each neuron of a layer as the sizes of its responses to fixed random probes, and sorts
 * each probe's responses to forget the neurons' order. The probes need one side to be in place, so
 * a view is made for each of the few sides that are likeliest to be. They find permuted fine-tunes.
 */
public final class ProbeViews {
  private static final int MAX_VIEWS = 8;
  private static final int PROBES = 512;
  private static final int PEAKS = 56;
  private static final int FEWEST_NEURONS = 4;

  private ProbeViews() {}

  public static List<View> of(List<Layer> layers) {
    return Anchors.byPromise(layers).stream()
        .flatMap(grid -> view(grid).stream())
        .limit(MAX_VIEWS)
        .toList();
  }

  private static Optional<View> view(Grid grid) {
    int[] neurons = withRole(grid.rows(), Side.KEYED);
    int[] inputs = withRole(grid.columns(), Side.PLACED);
    int dimensions = inputs.length * grid.taps();
    if (neurons.length < FEWEST_NEURONS || dimensions < FEWEST_NEURONS) {
      return Optional.empty();
    }
    long stream = Mixing.at(grid.columns().length(), grid.layer().origin().taps());
    float[][] weights = Matrices.normaliseRows(Spectrum.flatten(grid.gather(neurons, inputs)));
    float[][] responses =
        Matrices.multiply(probes(grid, inputs, stream), Matrices.transpose(weights));
    float[] levels = new float[PROBES];
    float[] tails = new float[PROBES];
    for (int probe = 0; probe < PROBES; probe++) {
      float[] sorted = responses[probe];
      for (int i = 0; i < sorted.length; i++) {
        sorted[i] = Math.abs(sorted[i]);
      }
      Arrays.sort(sorted);
      for (int rank = 0; rank < sorted.length; rank++) {
        levels[probe] += sorted[rank] * sorted[rank];
        tails[probe] += rank >= sorted.length * 7 / 8 ? sorted[rank] * sorted[rank] : 0;
      }
      tails[probe] /= levels[probe] + Float.MIN_NORMAL;
    }
    int freedom = (int) (1 / (1.0 / PROBES + 2.0 / dimensions / dimensions));
    int peaks = Math.min(PEAKS, freedom / 4);
    return Optional.of(View.of((int) stream | 4, freedom, standardised(levels, tails), peaks));
  }

  private static float[][] probes(Grid grid, int[] inputs, long stream) {
    int taps = grid.taps();
    float[][] probes = new float[PROBES][inputs.length * taps];
    for (int i = 0; i < inputs.length * taps; i++) {
      long input =
          Mixing.at(Mixing.at(stream, grid.columns().indices()[inputs[i / taps]]), i % taps);
      for (int probe = 0; probe < PROBES; probe++) {
        probes[probe][i] = Mixing.bell(Mixing.at(input, probe));
      }
    }
    return Matrices.normaliseRows(probes);
  }

  /** Centring over the probes removes what all layers of a shape share. */
  private static float[] standardised(float[] levels, float[] tails) {
    Matrices.centre(levels);
    Matrices.centre(tails);
    Matrices.normaliseRows(new float[][] {levels, tails});
    float[] features = Arrays.copyOf(levels, 2 * PROBES);
    System.arraycopy(tails, 0, features, PROBES, PROBES);
    return features;
  }

  private static int[] withRole(Side side, int role) {
    return IntStream.range(0, side.count()).filter(i -> side.has(i, role)).toArray();
  }
}
