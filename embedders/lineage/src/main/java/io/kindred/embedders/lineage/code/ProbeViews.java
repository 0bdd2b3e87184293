package io.kindred.embedders.lineage.code;

import io.kindred.embedders.lineage.align.Anchors;
import io.kindred.embedders.lineage.align.OrientedLayer;
import io.kindred.embedders.lineage.matrix.Matrices;
import io.kindred.embedders.lineage.matrix.SpectralDamping;
import io.kindred.embedders.lineage.sketch.KeptNeurons;
import io.kindred.embedders.lineage.sketch.Ranking;
import io.kindred.embedders.lineage.sketch.SampledLayer;
import io.kindred.storage.SplitMix64;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Views that find permuted fine-tunes. Probes need coordinates that stay in place, so there is a
 * view for each of the few sides that are likeliest to, and one for the positions within kernels.
 */
public final class ProbeViews {
  /** The buckets of each view, likeliest first: a view that is wrong only adds noise. */
  private static final int[] PEAKS = {256, 128, 64, 32, 32, 32};

  private static final int FEWEST = 4;
  private static final int FEWEST_TAPS = 8;
  private static final int MAX_KERNELS = 512;
  private static final int MAX_KERNEL_LAYERS = 12;

  private ProbeViews() {}

  private record Features(long stream, int dimensions, float[] values) {}

  public static List<RandomFeatures> of(List<SampledLayer> layers) {
    List<OrientedLayer> anchors = Anchors.byPromise(layers);
    List<Features> found = new ArrayList<>();
    ofKernels(anchors).ifPresent(found::add);
    for (int i = 0; i < anchors.size() && found.size() < PEAKS.length; i++) {
      ofSide(anchors.get(i)).ifPresent(found::add);
    }
    List<RandomFeatures> views = new ArrayList<>();
    for (Features features : found) {
      int freedom = SortedResponses.freedom(features.dimensions());
      int peaks = PEAKS[views.size()];
      int weight = freedom * peaks / PEAKS[0];
      // The low keys belong to the other kinds of view.
      views.add(
          RandomFeatures.of(
              (int) features.stream() | 4, weight, features.values(), Math.min(peaks, freedom)));
    }
    return views;
  }

  private static Optional<Features> ofSide(OrientedLayer grid) {
    int[] neurons = grid.rows().withRole(KeptNeurons.KEYED);
    int[] inputs = grid.columns().withRole(KeptNeurons.PLACED);
    int taps = grid.taps();
    long[] streams = new long[inputs.length * taps];
    if (neurons.length < FEWEST || streams.length < FEWEST) {
      return Optional.empty();
    }
    long stream = SplitMix64.at(grid.columns().length(), grid.layer().origin().taps());
    int[] places = grid.columns().indices();
    Arrays.setAll(
        streams, i -> SplitMix64.at(SplitMix64.at(stream, places[inputs[i / taps]]), i % taps));
    float[][] weights =
        Matrices.normaliseRows(SpectralDamping.flatten(grid.gather(neurons, inputs)));
    return Optional.of(
        new Features(stream, streams.length, SortedResponses.features(weights, streams)));
  }

  /** Takes each kernel between two channels as a vector, in the layers that keep whole kernels. */
  private static Optional<Features> ofKernels(List<OrientedLayer> grids) {
    List<SampledLayer> layers =
        grids.stream()
            .map(OrientedLayer::layer)
            .distinct()
            .filter(
                layer ->
                    layer.keptTaps() >= FEWEST_TAPS && layer.keptTaps() == layer.origin().taps())
            .toList();
    int taps = layers.stream().mapToInt(SampledLayer::keptTaps).min().orElse(0);
    if (taps == 0) {
      return Optional.empty();
    }
    long stream = SplitMix64.at(0, taps);
    long[] streams = new long[taps];
    Arrays.setAll(streams, tap -> SplitMix64.at(stream, tap));
    float[][] features =
        layers.stream()
            .filter(layer -> layer.keptTaps() == taps)
            .limit(MAX_KERNEL_LAYERS)
            .map(
                layer ->
                    SortedResponses.features(
                        SpectralDamping.flatten(strongestKernels(layer)), streams))
            .toArray(float[][]::new);
    float[] ones = new float[features.length];
    Arrays.fill(ones, 1);
    return Optional.of(
        new Features(stream, taps, Matrices.multiply(new float[][] {ones}, features)[0]));
  }

  private static float[][] strongestKernels(SampledLayer layer) {
    int taps = layer.keptTaps();
    float[] values = layer.values();
    float[] energies = new float[values.length / taps];
    for (int i = 0; i < values.length; i++) {
      energies[i / taps] += values[i] * values[i];
    }
    return Arrays.stream(Ranking.descending(energies))
        .limit(MAX_KERNELS)
        .mapToObj(kernel -> Arrays.copyOfRange(values, kernel * taps, (kernel + 1) * taps))
        .toArray(float[][]::new);
  }
}
