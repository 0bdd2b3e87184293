package io.kindred.embedders.nft;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.embedders.nfn.PositionEncodings;
import io.kindred.embedders.nfn.WeightFeatures;
import io.kindred.embedders.nfn.WeightSpace;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.TestSeed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the fused layer to a literal reading of equations 23 to 26, in doubles. */
@ExtendWith(TestSeed.class)
class WeightSpaceAttentionTest {
  private static final int[] WIDTHS = {2, 4, 3, 5};
  private static final int DEPTH = WIDTHS.length - 1;
  private static final int CHANNELS = 6;
  private static final int HEAD = 3;

  /** A weight, or at column -1 a bias, of the layer that feeds neurons {@code layer + 1}. */
  private record Entry(int layer, int row, int column) {}

  private final Parameters parameters = Parameters.seeded(Device.SIMD, 1);
  private final Map<String, List<float[]>> maps = new HashMap<>();
  private final Map<Entry, float[]> input = new LinkedHashMap<>();

  @ParameterizedTest
  @EnumSource(NftShape.Terms.class)
  void itEqualsTheEquations(NftShape.Terms terms) {
    NftShape shape =
        new NftShape(CHANNELS, 1, CHANNELS / HEAD, 1, 1, 0, terms, PositionEncodings.Kind.ALL);
    WeightSpaceAttention attention =
        new WeightSpaceAttention(parameters, new WeightSpace(2, 5, List.of(1, 1, 1)), shape);
    Initializer normal = Initializer.normal(2);
    Random random = TestSeed.random();
    for (Entry entry : tensors().stream().flatMap(List::stream).toList()) {
      float[] channels = new float[CHANNELS];
      IntStream.range(0, CHANNELS).forEach(c -> channels[c] = normal.draw(random));
      input.put(entry, channels);
    }

    float[] actual;
    try (Tape tape = Tape.inference(Device.SIMD)) {
      List<Tensor> values =
          tensors().stream()
              .map(each -> tape.rows(each.stream().map(input::get).toList()))
              .toList();
      WeightFeatures x =
          WeightFeatures.of(
              DEPTH,
              i -> values.get(2 * i).reshape(1, WIDTHS[i + 1], WIDTHS[i], CHANNELS),
              i -> values.get(2 * i + 1).reshape(1, WIDTHS[i + 1], CHANNELS));
      actual = x.map(each -> each.mul(0)).add(attention.apply(x)).entries().toFloats();
    }

    int at = 0;
    for (Entry entry : input.keySet()) {
      for (int channel = 0; channel < CHANNELS; channel++) {
        double expected =
            (terms == NftShape.Terms.GLOBAL ? 0 : adjacent(entry, channel))
                + (terms == NftShape.Terms.ADJACENT ? 0 : global(entry, channel));
        assertEquals(expected, actual[at++], 1e-5, entry.toString());
      }
    }
  }

  private double adjacent(Entry entry, int channel) {
    double sum =
        attend(column(entry.layer, entry.column), tokensOf(entry.layer + 1), entry.row, channel);
    if (entry.column >= 0) {
      sum += attend(row(entry.layer, entry.row), tokensOf(entry.layer), entry.column, channel);
    }
    return sum;
  }

  private double global(Entry entry, int channel) {
    List<List<double[]>> means = tensors().stream().map(each -> List.of(mean(each))).toList();
    return attend(means.get(2 * entry.layer + (entry.column < 0 ? 1 : 0)), means, 0, channel);
  }

  /** One value of the attention of a vector of entries over others, in the channel's head. */
  private double attend(
      List<double[]> asking, List<List<double[]>> tokens, int place, int channel) {
    int firstOfHead = channel / HEAD * HEAD;
    double total = 0;
    double mixed = 0;
    for (List<double[]> token : tokens) {
      double score = 0;
      for (int i = 0; i < token.size(); i++) {
        for (int c = firstOfHead; c < firstOfHead + HEAD; c++) {
          score += project("query", asking.get(i), c) * project("key", token.get(i), c);
        }
      }
      double weight = Math.exp(score / Math.sqrt(token.size() * HEAD));
      total += weight;
      mixed += weight * project("value", token.get(place), channel);
    }
    return mixed / total;
  }

  private List<List<double[]>> tokensOf(int neurons) {
    List<List<double[]>> tokens = new ArrayList<>();
    if (neurons > 0) {
      IntStream.range(-1, WIDTHS[neurons - 1]).forEach(k -> tokens.add(column(neurons - 1, k)));
    }
    if (neurons < DEPTH) {
      IntStream.range(0, WIDTHS[neurons + 1]).forEach(j -> tokens.add(row(neurons, j)));
    }
    return tokens;
  }

  private List<double[]> column(int layer, int k) {
    return IntStream.range(0, WIDTHS[layer + 1])
        .mapToObj(j -> mean(List.of(new Entry(layer, j, k))))
        .toList();
  }

  private List<double[]> row(int layer, int j) {
    return IntStream.range(0, WIDTHS[layer])
        .mapToObj(k -> mean(List.of(new Entry(layer, j, k))))
        .toList();
  }

  private double[] mean(List<Entry> entries) {
    return IntStream.range(0, CHANNELS)
        .mapToDouble(
            c ->
                entries.stream()
                    .mapToDouble(each -> requireNonNull(input.get(each))[c])
                    .average()
                    .orElseThrow())
        .toArray();
  }

  private double project(String map, double[] x, int channel) {
    List<float[]> own =
        maps.computeIfAbsent(
            map, name -> parameters.scope(name).all().stream().map(Parameter::toFloats).toList());
    return own.get(1)[channel]
        + IntStream.range(0, CHANNELS)
            .mapToDouble(c -> x[c] * own.get(0)[c * CHANNELS + channel])
            .sum();
  }

  private static List<List<Entry>> tensors() {
    List<List<Entry>> tensors = new ArrayList<>();
    for (int i = 0; i < DEPTH; i++) {
      int layer = i;
      int columns = WIDTHS[layer];
      tensors.add(
          IntStream.range(0, WIDTHS[layer + 1] * columns)
              .mapToObj(n -> new Entry(layer, n / columns, n % columns))
              .toList());
      tensors.add(
          IntStream.range(0, WIDTHS[layer + 1]).mapToObj(j -> new Entry(layer, j, -1)).toList());
    }
    return tensors;
  }
}
