package io.kindred.embedders.wskan;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.graph.StoredSizes;
import io.kindred.embedders.kan.Affine;
import io.kindred.embedders.kan.Edge;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanLayer;
import io.kindred.embedders.kan.Neuron;
import io.kindred.embedders.kan.NumberTables;
import io.kindred.embedders.kan.Range;
import io.kindred.embedders.kan.SplineBasis;
import io.kindred.storage.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The KANs that one encoder takes, and the uniform grids on which it describes their edges. Hidden
 * widths are free. Immutable.
 */
public final class GraphLayout {
  /**
   * A KAN's graph.
   *
   * @param residual the share of its functions, by root mean square, that the grids could not hold
   */
  public record Refitted(KanGraph graph, double residual) {}

  private final int inputs;
  private final int outputs;
  private final List<SplineBasis> bases;
  private final List<Refit> refits;

  private GraphLayout(int inputs, int outputs, List<SplineBasis> bases) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.bases = List.copyOf(bases);
    refits = bases.stream().map(Refit::new).toList();
  }

  /**
   * The layout of some KANs: the first one's inputs, outputs and depth, and for each layer the
   * median range of their grids.
   */
  public static GraphLayout of(List<Kan> kans, int intervals, int degree) {
    Kan first = kans.get(0);
    List<SplineBasis> bases = new ArrayList<>();
    for (int l = 0; l < first.depth(); l++) {
      int layer = l;
      List<Range> ranges =
          kans.stream()
              .filter(kan -> kan.depth() == first.depth())
              .flatMap(kan -> kan.layer(layer).bases().stream().map(SplineBasis::range))
              .toList();
      Range median = new Range(median(ranges, Range::low), median(ranges, Range::high));
      bases.add(
          SplineBasis.uniform(
              intervals, degree, median.high() > median.low() ? median : Range.UNIT));
    }
    return new GraphLayout(first.width(0), first.width(first.depth()), bases);
  }

  /** Rounded to float32, in which it is stored. */
  private static float median(List<Range> ranges, ToDoubleFunction<Range> end) {
    return (float) ranges.stream().mapToDouble(end).sorted().toArray()[ranges.size() / 2];
  }

  static GraphLayout read(EncoderFile file) {
    int depth = file.intSetting("kan.depth");
    int intervals = StoredSizes.read(file, "kan.grid", KanTrainingSet.GRID);
    int degree = StoredSizes.read(file, "kan.degree", KanTrainingSet.DEGREE);
    float[] ends = file.values("kan.ranges", depth, 2);
    List<SplineBasis> bases = new ArrayList<>();
    for (int l = 0; l < depth; l++) {
      Range range = new Range(ends[2 * l], ends[2 * l + 1]);
      bases.add(SplineBasis.uniform(intervals, degree, range));
    }
    return new GraphLayout(file.intSetting("kan.inputs"), file.intSetting("kan.outputs"), bases);
  }

  void write(EncoderFile.Builder file) {
    double[][] ends =
        bases.stream()
            .map(b -> new double[] {b.range().low(), b.range().high()})
            .toArray(double[][]::new);
    file.setting("kan.inputs", inputs)
        .setting("kan.outputs", outputs)
        .setting("kan.depth", depth())
        .setting("kan.grid", bases.get(0).intervals())
        .setting("kan.degree", bases.get(0).degree())
        .array("kan.ranges", NumberTables.floats(ends), depth(), 2);
  }

  int depth() {
    return bases.size();
  }

  /** The length of an edge's feature: G + k + 2. */
  public int channels() {
    return bases.get(0).size() + 2;
  }

  /** The number of positions: one per input, one per output and one per hidden layer. */
  int positions() {
    return inputs + depth() - 1 + outputs;
  }

  /**
   * The graph of a KAN.
   *
   * @param source its name, for messages
   * @throws InputException with the reason, if it does not fit
   */
  public Refitted graph(Kan kan, String source) {
    requireFit(kan, source);
    Refit.Residual residual = new Refit.Residual();
    List<double[]> features = new ArrayList<>();
    List<double[]> biases = new ArrayList<>(List.of(new double[inputs]));
    for (int l = 0; l < depth(); l++) {
      KanLayer layer = kan.layer(l);
      for (int i = 0; i < layer.inputs(); i++) {
        for (Edge edge : refits.get(l).edges(layer, i, residual)) {
          features.add(new double[] {edge.baseWeight(), edge.splineWeight()});
          features.add(edge.coefficients());
        }
      }
      biases.add(layer.neurons().stream().map(Refit::affine).mapToDouble(Affine::bias).toArray());
    }
    KanGraph graph =
        new KanGraph(
            kan.widths(),
            NumberTables.floats(features.toArray(double[][]::new)),
            NumberTables.floats(biases.toArray(double[][]::new)));
    return new Refitted(graph, residual.relative());
  }

  private void requireFit(Kan kan, String source) {
    if (kan.layers().stream().flatMap(l -> l.neurons().stream()).anyMatch(Neuron::multiplies)) {
      throw new InputException(source, "it has multiplication nodes, and WS-KAN knows only sums");
    }
    if (kan.depth() != depth() || kan.width(0) != inputs || kan.width(kan.depth()) != outputs) {
      String wanted = "[" + inputs + ", any".repeat(depth() - 1) + ", " + outputs + "]";
      throw new InputException(
          source, "it is a KAN of widths " + kan.widths() + ", and this encoder takes " + wanted);
    }
  }
}
