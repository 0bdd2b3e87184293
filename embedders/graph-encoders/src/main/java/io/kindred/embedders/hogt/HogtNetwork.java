package io.kindred.embedders.hogt;

import io.kindred.embedders.graph.EdgeLabelSums;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.NodeStem;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.PairCollector;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.NodePositions;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * HOGT: a {@link NodeStem} and {@link HogtLayer}s, which carry the communities' states along. A
 * layer costs O(memberships + communities² + edges). The node that stands for a hyperedge ends with
 * its community's state.
 *
 * <p>Choosing the top scores needs them on the host. A training step therefore takes the learned
 * communities that were chosen at the last validation.
 */
final class HogtNetwork implements GraphNetwork<CommunityGraph> {
  /** With a canonical order, this makes walks and clusters a function of the graph. */
  private static final long SEED = 1;

  private final int width;
  private final float dropout;
  private final boolean local;
  private final boolean learnsRatio;
  private final double firstRatio;
  private final Device device;
  private final Sampler sampler;
  private final NodeStem stem;
  private final @Nullable EdgeLabelSums edges;
  private final NodePositions positions;
  private final @Nullable NodeScorer scorer;
  private final CommunityStart start;
  private final List<HogtLayer> layers = new ArrayList<>();

  HogtNetwork(Parameters parameters, Options options, GraphFeatures features) {
    width = options.get(Hogt.WIDTH);
    dropout = options.get(Hogt.DROPOUT).floatValue();
    local = options.get(Hogt.LOCAL);
    learnsRatio = !options.purpose().isRetrieval() && options.get(Hogt.AGENT);
    firstRatio = options.get(Hogt.RATIO);
    device = parameters.device();
    sampler = new Sampler(options);
    stem = new NodeStem(parameters.scope("stem"), features, width);
    edges =
        options.get(Hogt.EDGES)
            ? new EdgeLabelSums(parameters.scope("edges"), features, width)
            : null;
    positions =
        new NodePositions(
            parameters.scope("positions"),
            options.get(Hogt.POSITION),
            options.get(Hogt.POSITION_SIZE),
            width);
    scorer =
        sampler.kind == Sampler.Kind.LEARNED
            ? new NodeScorer(parameters.scope("scorer"), options)
            : null;
    start = new CommunityStart(parameters.scope("start"), options.get(Hogt.START), width);
    for (int layer = 0; layer < options.get(Hogt.LAYERS); layer++) {
      layers.add(new HogtLayer(parameters.scope("layer" + layer), options));
    }
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public CommunityGraph prepare(GraphInput graph) {
    CommunityGraph society =
        new CommunityGraph(graph, positions, links -> sampler.sample(links, new Random(SEED)));
    refound(society, this::ratio);
    return society;
  }

  @Override
  public void validated(double error, List<CommunityGraph> training) {
    if (scorer != null && Double.isFinite(error)) {
      double next = learnsRatio ? scorer.reward(1 - error) : firstRatio;
      training.forEach(society -> refound(society, () -> next));
    }
  }

  @Override
  public void constrain(Tape tape) {
    if (scorer != null) {
      scorer.keepRatio(tape);
    }
  }

  private double ratio() {
    return scorer != null && learnsRatio ? scorer.ratio() : firstRatio;
  }

  /** Has the learned sampler choose a graph's founders by its present weights. */
  private void refound(CommunityGraph society, DoubleSupplier ratio) {
    if (scorer == null || society.isHypergraph) {
      return;
    }
    int nodes = society.graph.nodeCount();
    int count = sampler.count(ratio.getAsDouble(), nodes);
    if (count == nodes && society.communities.size() == nodes) {
      return;
    }
    try (Tape tape = Tape.inference(device)) {
      GraphBatch alone = society.graph.batch();
      float[] scores = scorer.scores(inputs(tape, alone, List.of(society)), alone).toFloats();
      society.communities = sampler.top(society.neighbours, scores, count);
    }
  }

  private List<Community> communities(CommunityGraph society, Tape tape) {
    if (!tape.isTraining()) {
      refound(society, this::ratio);
    } else if (sampler.kind == Sampler.Kind.WALKS && !society.isHypergraph) {
      return sampler.sample(society.neighbours, tape.random().orElseThrow());
    }
    return society.communities;
  }

  private Tensor inputs(Tape tape, GraphBatch graphs, List<CommunityGraph> societies) {
    Tensor nodes = stem.apply(tape, graphs);
    return positions.addTo(
        edges == null ? nodes : edges.addTo(nodes, graphs),
        societies.stream().map(society -> society.positions).toList());
  }

  @Override
  public Tensor nodeStates(Tape tape, GraphBatch graphs, List<CommunityGraph> societies) {
    AttentionPairs routes =
        new AttentionPairs(
            societies, societies.stream().map(each -> communities(each, tape)).toList(), local);
    Tensor nodes = inputs(tape, graphs, societies).dropout(dropout);
    UnaryOperator<Tensor> gate =
        scorer == null
            ? UnaryOperator.identity()
            : NodeScorer.gate(scorer.scores(nodes, graphs), routes);
    HogtLayer.States states = new HogtLayer.States(nodes, start.apply(nodes, routes));
    for (HogtLayer layer : layers) {
      states = layer.apply(states, routes, gate);
    }
    return withHyperedges(states, routes.hubs);
  }

  private static Tensor withHyperedges(HogtLayer.States states, PairCollector hubs) {
    int[] communities = hubs.firsts();
    int[] nodes = hubs.seconds();
    if (nodes.length == 0) {
      return states.nodes();
    }
    int[] rows = IntStream.range(0, states.nodes().size(0)).toArray();
    for (int hub = 0; hub < nodes.length; hub++) {
      rows[nodes[hub]] = rows.length + communities[hub];
    }
    return Tensor.concat(0, states.nodes(), states.communities()).gather(rows);
  }

  @Override
  public Tensor graphStates(Tape tape, GraphBatch graphs, List<CommunityGraph> societies) {
    return Readout.MEAN.apply(nodeStates(tape, graphs, societies), graphs);
  }
}
