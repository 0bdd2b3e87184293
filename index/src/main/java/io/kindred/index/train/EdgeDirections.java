package io.kindred.index.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.coed.Coed;
import io.kindred.embedders.coed.FuzzyGraph;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Split;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Which way a {@code coed} network has each edge of a graph point.
 *
 * @param scores on the held-out samples, if the network was trained here
 */
public record EdgeDirections(List<Edge> edges, Map<String, Double> scores) {
  private static final double HELD_OUT = 0.2;

  /**
   * One edge.
   *
   * @param angles to three places, for each layer that has its own: 0 points from source to target,
   *     and pi / 2 back
   */
  public record Edge(int source, int target, List<Double> angles) {}

  /** Learns the directions under which the samples' targets are predicted best. */
  public static EdgeDirections learn(
      Graph graph, NodeSamples samples, TrainingSettings given, Consumer<String> warnings) {
    TrainingSettings settings =
        given.options().containsKey("directions")
            ? given
            : given.withOption("directions", "learned");
    List<String> targets =
        Arrays.stream(settings.options().getOrDefault("targets", "").split(",", -1))
            .map(String::strip)
            .toList();
    Split<Example> split =
        Split.of(samples.examples(graph, targets, warnings), HELD_OUT, settings.seed());
    Predictor predictor = new PropertyTraining(new Coed(), split, settings).predictor();
    return of(predictor.model(), graph, predictor.scores(split.validation()));
  }

  /**
   * The directions that a trained encoder gives.
   *
   * @throws InputException if the file holds another encoder
   */
  public static EdgeDirections read(Path encoder, Graph graph) {
    EncoderFile stored = EncoderStore.read(encoder).file();
    Coed coed = new Coed();
    if (!stored.architecture().equals(coed.name())) {
      throw new InputException(
          encoder.toString(),
          "it holds " + stored.architecture() + ", and only coed has directions");
    }
    return of(GraphModel.read(coed, stored, Device.SIMD), graph, Map.of());
  }

  private static EdgeDirections of(GraphModel model, Graph graph, Map<String, Double> scores) {
    List<FuzzyGraph> layers = Coed.directions(model, graph);
    FuzzyGraph first = layers.get(0);
    return new EdgeDirections(
        IntStream.range(0, first.edgeCount())
            .mapToObj(
                edge ->
                    new Edge(first.sources()[edge], first.targets()[edge], angles(layers, edge)))
            .toList(),
        scores);
  }

  private static List<Double> angles(List<FuzzyGraph> layers, int edge) {
    return layers.stream()
        .map(layer -> Math.round(1000.0 * layer.angles()[edge]) / 1000.0)
        .toList();
  }
}
