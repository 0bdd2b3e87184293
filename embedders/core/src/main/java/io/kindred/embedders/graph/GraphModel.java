package io.kindred.embedders.graph;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.StoredWeights;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.NodeFeatures;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A network with its weights, options and input features: the part of an encoder that retrieval and
 * prediction share. Thread-safe while nothing trains it.
 *
 * <p>In an encoder file it takes the settings of {@link Options} and {@link GraphFeatures}, and an
 * array for each weight. The names of the network's own weights begin with {@code network.}.
 */
public final class GraphModel {
  /** A graph that is ready for this model, or for another with the same options and features. */
  public record Prepared(GraphInput input, Object own) {
    public int nodeCount() {
      return input.nodeCount();
    }
  }

  private final GraphArchitecture architecture;
  private final Options options;
  private final GraphFeatures features;
  private final FeatureScale scale;
  private final Parameters parameters;
  private final GraphNetwork<?> network;
  private final Accepts accepts;
  private final boolean canonical;
  private final OptionalInt messageRounds;

  public GraphModel(
      GraphArchitecture architecture,
      Options options,
      GraphFeatures features,
      Parameters parameters) {
    this(architecture, options, features, FeatureScale.NONE, parameters);
  }

  public GraphModel(
      GraphArchitecture architecture,
      Options options,
      GraphFeatures features,
      FeatureScale scale,
      Parameters parameters) {
    this.scale = scale;
    this.architecture = architecture;
    this.options = options;
    this.features = features;
    this.parameters = parameters;
    this.network = architecture.network(parameters.scope("network"), options, features);
    this.accepts = architecture.accepts(options);
    this.canonical = options.get(NetworkOptions.CANONICAL);
    // A readout sums over nodes, which the order of the arcs does not settle.
    this.messageRounds =
        options.purpose().isRetrieval() ? network.messageRounds() : OptionalInt.empty();
  }

  /** Reads what {@link #write} stored. */
  public static GraphModel read(GraphArchitecture architecture, EncoderFile file, Device device) {
    GraphFeatures features = GraphFeatures.read(file);
    return new GraphModel(
        architecture,
        Options.read(architecture, file),
        features,
        FeatureScale.read(file, features.attributeWidth()),
        Parameters.load(device, StoredWeights.arrays(file, "")));
  }

  /** Stores the model, and every weight that has been declared beside it. */
  public void write(EncoderFile.Builder file) {
    options.write(architecture, file);
    features.write(file);
    scale.write(file);
    StoredWeights.write(parameters.export(), "", file);
  }

  /** A copy on a device, from which the weights declared beside this one can be declared again. */
  public GraphModel on(Device device) {
    return new GraphModel(
        architecture, options, features, scale, Parameters.load(device, parameters.export()));
  }

  public Options options() {
    return options;
  }

  public GraphFeatures features() {
    return features;
  }

  public Parameters parameters() {
    return parameters;
  }

  public GraphNetwork<?> network() {
    return network;
  }

  public Accepts accepts() {
    return accepts;
  }

  /** Prepares a graph, with its own features as attributes if the network reads any. */
  public Prepared prepare(Graph graph) {
    return prepare(graph, new float[0]);
  }

  /**
   * Checks, orders and prepares a graph.
   *
   * @param attributes {@code [nodes, attributeWidth]}; if empty, the graph's own features
   * @throws KindredException with the cause, if the network cannot take the graph
   */
  public Prepared prepare(Graph given, float[] attributes) {
    Optional<String> refusal =
        given.nodeCount() == 0 ? Optional.of("it has no nodes") : accepts.refusal(given);
    if (refusal.isPresent()) {
      throw new KindredException(refusal.get());
    }
    boolean own = attributes.length == 0 || attributes == NodeFeatures.of(given);
    float[] rows =
        !own ? attributes : features.attributeWidth() > 0 ? NodeFeatures.of(given) : new float[0];
    features.requireAttributes(given, rows);
    Graph graph =
        options.purpose().isRetrieval()
            ? given
            : Ions.labelled(given, features.nodeLabels().known()::contains);
    GraphInput input =
        order(accepts.readsDirection() ? graph : Renumbering.undirected(graph), scale.apply(rows));
    return new Prepared(input, network.prepare(input));
  }

  private GraphInput order(Graph graph, float[] attributes) {
    if (canonical && messageRounds.isEmpty()) {
      int[] origins = CanonicalOrder.of(graph, attributes);
      Graph ordered = Renumbering.inOrder(graph, origins);
      return new GraphInput(
          ordered, origins, features.batch(ordered, Renumbering.rowsInOrder(attributes, origins)));
    }
    GraphBatch batch = features.batch(graph, attributes);
    return new GraphInput(
        graph,
        IntStream.range(0, graph.nodeCount()).toArray(),
        canonical ? ArcOrder.canonical(batch, messageRounds.getAsInt()) : batch);
  }

  /** The nodes' states, as {@code [nodes, width]}, each graph's in its prepared order. */
  public Tensor nodeStates(Tape tape, List<Prepared> graphs) {
    return nodeStates(network, tape, graphs);
  }

  /** The graphs' states, as {@code [graphs, graphWidth]}. */
  public Tensor graphStates(Tape tape, List<Prepared> graphs) {
    return graphStates(network, tape, graphs);
  }

  /** See {@link GraphNetwork#validated}. */
  public void validated(double error, List<Prepared> training) {
    network.validated(error, own(training));
  }

  private static <P> Tensor nodeStates(GraphNetwork<P> network, Tape tape, List<Prepared> graphs) {
    return network.nodeStates(tape, join(graphs), own(graphs));
  }

  private static <P> Tensor graphStates(GraphNetwork<P> network, Tape tape, List<Prepared> graphs) {
    return network.graphStates(tape, join(graphs), own(graphs));
  }

  private static GraphBatch join(List<Prepared> graphs) {
    return GraphBatch.join(graphs.stream().map(graph -> graph.input.batch()).toList());
  }

  @SuppressWarnings("unchecked") // Each came from this network's prepare.
  private static <P> List<P> own(List<Prepared> graphs) {
    return (List<P>) graphs.stream().map(Prepared::own).toList();
  }
}
