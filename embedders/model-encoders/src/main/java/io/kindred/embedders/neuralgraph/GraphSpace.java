package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.network.NeuralNetwork;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.Standardiser;
import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.nio.FloatBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** The networks that a model can read, and all that is fixed before it learns. Immutable. */
@PublicApi(Tier.ADVANCED)
public final class GraphSpace {
  private final GraphOptions options;
  private final NeuralGraphLayout format;
  private final PositionTable positions;
  private final int inputSize;
  private final double meanLogDegree;
  private final Standardiser scales;

  private GraphSpace(EncoderFile file, GraphKind kind) {
    options = GraphOptions.read(kind, file);
    format = NeuralGraphLayout.read(file);
    positions = PositionTable.read(file);
    inputSize = file.intSetting("inputSize");
    meanLogDegree = file.doubleSetting("meanLogDegree");
    scales = Standardiser.fromFloats(file.array("scales").values());
  }

  /**
   * Fits a space to training networks.
   *
   * @param settings may hold the options of the encoder
   */
  public static GraphSpace fit(
      GraphKind kind, List<NeuralNetwork> networks, TrainingSettings settings) {
    EncoderFile.Builder file = EncoderFile.builder(kind.label(), Task.PREDICT);
    configure(kind, networks, settings, file);
    return read(kind, file.build());
  }

  static GraphSpace read(GraphKind kind, EncoderFile file) {
    return new GraphSpace(file, kind);
  }

  /**
   * Writes the settings of {@link GraphOptions}, {@link NeuralGraphLayout} and {@link
   * PositionTable}; {@code inputSize}, the values of a probe; {@code meanLogDegree}; and the array
   * {@code scales}, a mean and a deviation for each weight array and each bias array in turn.
   */
  static void configure(
      GraphKind kind,
      List<NeuralNetwork> networks,
      TrainingSettings settings,
      EncoderFile.Builder file) {
    NeuralGraphLayout format = NeuralGraphLayout.of(networks, settings);
    List<NeuralGraph> graphs = networks.stream().map(each -> NeuralGraph.of(each, format)).toList();
    GraphOptions options = GraphOptions.of(kind, graphs, settings);
    DoubleSummaryStatistics logDegrees = new DoubleSummaryStatistics();
    Standardiser.Sample values = new Standardiser.Sample();
    for (NeuralGraph graph : graphs) {
      MessagePairs links = new NeuralGraphBatch(List.of(graph)).links(options.features().twoWay());
      for (float logDegree : links.logDegrees()) {
        logDegrees.accept(logDegree);
      }
      float[] parameters = graph.network().flattened();
      int[] arrays = graph.network().arrayOfEachParameter();
      for (int i = 0; i < parameters.length; i++) {
        values.add(arrays[i], parameters[i]);
      }
    }
    options.write(file);
    format.write(file);
    PositionTable.of(graphs, settings).write(file);
    file.setting("inputSize", networks.get(0).input().size())
        .setting("meanLogDegree", logDegrees.getAverage())
        .array("scales", values.fit().toFloats());
  }

  /** The networks' parameters, standardised layer by layer: {@code [parameters, 1]}. */
  public Tensor standardised(Tape tape, List<NeuralNetwork> networks) {
    long count = networks.stream().mapToLong(NeuralNetwork::parameterCount).sum();
    FloatBuffer values = FloatBuffer.allocate(Math.toIntExact(count));
    for (NeuralNetwork network : networks) {
      float[] parameters = network.flattened();
      int[] arrays = network.arrayOfEachParameter();
      for (int i = 0; i < parameters.length; i++) {
        values.put(scales.apply(arrays[i], parameters[i]));
      }
    }
    return tape.constant(values.array(), values.capacity(), 1);
  }

  /** The graph of a network, or an {@link InputException} that says why it does not fit. */
  NeuralGraph graph(NeuralNetwork network) {
    NeuralGraph graph = NeuralGraph.of(network, format);
    options.kind().requireFits(graph);
    positions.requireFits(graph);
    if (options.features().probes() > 0 && network.input().size() != inputSize) {
      throw new InputException(
          network.source(),
          "its input has the shape %s, and this encoder's probes have %d values"
              .formatted(network.input(), inputSize));
    }
    return graph;
  }

  GraphOptions options() {
    return options;
  }

  NeuralGraphLayout format() {
    return format;
  }

  PositionTable positions() {
    return positions;
  }

  int inputSize() {
    return inputSize;
  }

  double meanLogDegree() {
    return meanLogDegree;
  }
}
