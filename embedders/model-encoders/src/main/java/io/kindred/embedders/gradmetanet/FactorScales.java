package io.kindred.embedders.gradmetanet;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Standardiser;
import java.util.List;

/**
 * Standardises each channel of each layer of a {@link GradientSet}.
 *
 * @param channels those that it gives; a set with fewer is padded with zeros
 */
public record FactorScales(int channels, Standardiser standardiser) {
  /** Leaves the values as they are. */
  public static FactorScales none(int channels) {
    return new FactorScales(channels, new Standardiser.Sample().fit());
  }

  public static FactorScales fit(List<GradientSet> sets) {
    int channels = sets.stream().mapToInt(GradientSet::channels).max().orElseThrow();
    Standardiser.Sample sample = new Standardiser.Sample();
    for (GradientSet set : sets) {
      int[] layers = set.layout().layers();
      int perNeuron = set.rows() * set.channels();
      for (int i = 0; i < set.values().length; i++) {
        sample.add(layers[i / perNeuron] * channels + i % set.channels(), set.values()[i]);
      }
    }
    return new FactorScales(channels, sample.fit());
  }

  /** Sets of one layout and size, as {@code [sets, neurons, rows, channels]}. */
  public Tensor apply(Tape tape, List<GradientSet> sets) {
    GradientSet first = sets.get(0);
    int[] layers = first.layout().layers();
    int rows = first.rows();
    float[] standard = new float[sets.size() * layers.length * rows * channels];
    int to = 0;
    for (GradientSet set : sets) {
      if (!set.layout().equals(first.layout()) || set.rows() != rows || set.channels() > channels) {
        throw new IllegalArgumentException(
            "a batch needs sets of one layout and size, with at most " + channels + " channels");
      }
      int from = 0;
      for (int layer : layers) {
        for (int row = 0; row < rows; row++, to += channels) {
          for (int channel = 0; channel < set.channels(); channel++) {
            standard[to + channel] =
                standardiser.apply(layer * channels + channel, set.values()[from++]);
          }
        }
      }
    }
    return tape.constant(standard, sets.size(), layers.length, rows, channels);
  }
}
