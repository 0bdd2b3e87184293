package io.kindred.embedders.coed;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.graph.EdgeLabelSums;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * CoED: a {@link NodeStem} and {@link CoedLayer}s, each followed by a ReLU. Without jumping
 * knowledge the last has none, so a network of one layer is linear.
 */
final class CoedNetwork implements GraphNetwork<CoedNetwork.Edges> {
  private static final float ROW_EPSILON = 1e-12f;

  /** What the output makes of the layers' states. */
  enum Jumping {
    /** The last layer's. */
    NONE,
    CONCATENATE,
    MAX
  }

  /**
   * A graph's edges.
   *
   * @param slots null unless angles are learned
   * @param positions see {@link FuzzySpectrum#positions}
   */
  record Edges(FuzzyGraph graph, LearnedAngles.@Nullable Slots slots, float[] positions) {}

  private final int width;
  private final Coed.Directions directions;
  private final Propagation.Form form;
  private final boolean loops;
  private final boolean unitRows;
  private final Jumping jumping;
  private final float dropout;
  private final int eigenvectors;
  private final Device device;
  private final NodeStem stem;
  private final @Nullable EdgeLabelSums edgeLabels;
  private final @Nullable Parameter positions;
  private final @Nullable LearnedAngles learned;
  private final List<CoedLayer> layers = new ArrayList<>();

  CoedNetwork(Parameters parameters, Options options, GraphFeatures features) {
    width = options.get(Coed.WIDTH);
    directions = options.get(Coed.DIRECTIONS);
    form = options.get(Coed.LAPLACIAN);
    loops = options.get(Coed.LOOPS);
    unitRows = options.get(Coed.UNIT_ROWS);
    jumping = options.get(Coed.JUMPING);
    dropout = options.get(Coed.DROPOUT).floatValue();
    eigenvectors = Coed.eigenvectors(options);
    device = parameters.device();
    stem = new NodeStem(parameters.scope("stem"), features, width);
    edgeLabels =
        options.get(Coed.EDGES)
            ? new EdgeLabelSums(parameters.scope("edges"), features, width)
            : null;
    positions =
        eigenvectors > 0
            ? parameters.declare("positions", Initializer.normal(1), 2 * eigenvectors, width)
            : null;
    learned =
        directions.areLearned() ? new LearnedAngles(parameters.scope("angles"), options) : null;
    for (int layer = 0; layer < options.get(Coed.LAYERS); layer++) {
      layers.add(new CoedLayer(parameters.scope("layer" + layer), options));
    }
  }

  @Override
  public int width() {
    return jumping == Jumping.CONCATENATE ? width * layers.size() : width;
  }

  @Override
  public Edges prepare(GraphInput input) {
    return edges(input.graph(), input.origins());
  }

  private Edges edges(Graph graph, int[] numbers) {
    FuzzyGraph fuzzy =
        directions == Coed.Directions.LABELS ? FuzzyGraph.ofLabels(graph) : FuzzyGraph.of(graph);
    if (directions == Coed.Directions.NONE) {
      Arrays.fill(fuzzy.angles(), FuzzyGraph.UNDIRECTED);
    }
    return new Edges(
        fuzzy,
        learned == null ? null : learned.find(graph, numbers, fuzzy),
        FuzzySpectrum.positions(fuzzy, eigenvectors));
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<Edges> prepared) {
    FuzzyGraph joined = FuzzyGraph.join(prepared.stream().map(Edges::graph).toList());
    List<Propagation> propagations =
        angles(tape, joined, prepared).stream()
            .map(angles -> new Propagation(joined, angles, form, loops))
            .toList();
    Tensor states = inputs(tape, graphs, prepared);
    List<Tensor> all = new ArrayList<>();
    for (int i = 0; i < layers.size(); i++) {
      states = layers.get(i).apply(states, propagations.get(i % propagations.size()));
      if (i + 1 < layers.size() || jumping != Jumping.NONE) {
        states = states.relu().dropout(dropout);
        states = unitRows ? states.div(length(states)) : states;
      }
      all.add(states);
    }
    return switch (jumping) {
      case NONE -> states;
      case CONCATENATE -> Tensor.concat(1, all);
      case MAX -> all.stream().reduce(Tensor::maximum).orElseThrow();
    };
  }

  private static Tensor length(Tensor rows) {
    return rows.square().sum(1).add(ROW_EPSILON).sqrt().unsqueeze(1);
  }

  private Tensor inputs(Tape tape, GraphBatch graphs, List<Edges> prepared) {
    Tensor states = stem.apply(tape, graphs);
    if (positions != null) {
      Tensor[] own =
          prepared.stream()
              .map(each -> tape.constant(each.positions, each.graph.nodes(), 2 * eigenvectors))
              .toArray(Tensor[]::new);
      states = states.add(Tensor.concat(0, own).matmul(tape.of(positions)));
    }
    return edgeLabels == null ? states : edgeLabels.addTo(states, graphs);
  }

  /** The angles of all layers, or of each. */
  private List<Tensor> angles(Tape tape, FuzzyGraph joined, List<Edges> prepared) {
    if (learned == null) {
      return List.of(joined.angles(tape));
    }
    List<LearnedAngles.Slots> slots =
        prepared.stream().map(each -> requireNonNull(each.slots)).toList();
    return IntStream.range(0, learned.setCount())
        .mapToObj(set -> learned.apply(tape, set, slots))
        .toList();
  }

  @Override
  public void constrain(Tape tape) {
    if (learned != null) {
      learned.clamp(tape);
    }
  }

  /** See {@link Coed#directions}. */
  List<FuzzyGraph> directions(Graph graph) {
    Edges edges = edges(graph, IntStream.range(0, graph.nodeCount()).toArray());
    try (Tape tape = Tape.inference(device)) {
      return angles(tape, edges.graph, List.of(edges)).stream()
          .map(angles -> angles.relu().toFloats())
          .map(edges.graph::withAngles)
          .toList();
    }
  }
}
