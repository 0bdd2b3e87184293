package io.kindred.embedders.neuralgraph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.storage.InputException;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * Numbers the positional embeddings: one for each input, each hidden layer and each output. Hidden
 * neurons share their layer's, which keeps them interchangeable.
 *
 * @param depth the most layers of nodes after the inputs
 * @param places the most pixels or tokens of a flattened channel
 */
record PositionTable(int inputs, int depth, int outputs, int places) {
  private static final int MOST_SPARE_LAYERS = 1000;

  static final EncoderOption<Integer> DEPTH =
      EncoderOption.integer(
              "depth", 1, new Range(1, Integer.MAX_VALUE), "the most layers that have room")
          .noting("the most in training");

  static PositionTable of(List<NeuralGraph> graphs, TrainingSettings settings) {
    int deepest = largest(graphs, NeuralGraph::depth);
    int most = deepest + MOST_SPARE_LAYERS;
    return new PositionTable(
        largest(graphs, NeuralGraph::inputs),
        DEPTH
            .requiring(
                depth -> depth >= deepest && depth <= most,
                "from %d to %d for these networks".formatted(deepest, most))
            .valueIn(settings, deepest),
        largest(graphs, graph -> graph.outputs().length),
        largest(graphs, NeuralGraph::places));
  }

  static PositionTable read(EncoderFile file) {
    return new PositionTable(
        file.intSetting("inputs"),
        file.intSetting("depth"),
        file.intSetting("outputs"),
        file.intSetting("places"));
  }

  void write(EncoderFile.Builder file) {
    file.setting("inputs", inputs)
        .setting("depth", depth)
        .setting("outputs", outputs)
        .setting("places", places);
  }

  int size() {
    return inputs + depth + outputs;
  }

  /** The embedding of each node. */
  int[] positions(NeuralGraph graph) {
    int[] positions =
        graph.nodes().stream()
            .mapToInt(node -> node.depth() == 0 ? node.unit() : inputs + node.depth() - 1)
            .toArray();
    for (int output = 0; output < graph.outputs().length; output++) {
      positions[graph.outputs()[output]] = inputs + depth + output;
    }
    return positions;
  }

  void requireFits(NeuralGraph graph) {
    require(graph, "inputs", graph.inputs(), inputs);
    require(graph, "layers", graph.depth(), depth);
    require(graph, "outputs", graph.outputs().length, outputs);
    require(graph, "flattened positions", graph.places(), places);
  }

  private static void require(NeuralGraph graph, String what, int count, int limit) {
    if (count > limit) {
      throw new InputException(
          graph.network().source(),
          "it has %d %s, and this encoder was trained for at most %d"
              .formatted(count, what, limit));
    }
  }

  private static int largest(List<NeuralGraph> graphs, ToIntFunction<NeuralGraph> count) {
    return graphs.stream().mapToInt(count).max().orElseThrow();
  }
}
