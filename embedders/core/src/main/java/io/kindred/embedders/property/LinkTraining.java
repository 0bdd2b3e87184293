package io.kindred.embedders.property;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TrainingOptions;
import io.kindred.embedders.nn.Mlp;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.position.Adjacency;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Trains a graph network to tell a graph's missing edges from pairs that have none. A pair's score
 * is an MLP of the product of its nodes' states. Each step sets the graph's own edges against as
 * many random pairs. The constructor trains, and keeps the state that does best on the validation
 * pairs.
 */
@PublicApi(Tier.ADVANCED)
public final class LinkTraining {
  /** Pairs of nodes: those of the first half are linked, and those of the second are not. */
  public record Pairs(int[] firsts, int[] seconds) {
    /** These links, followed by as many random pairs of different nodes that the graph lacks. */
    public static Pairs against(int[] firsts, int[] seconds, Adjacency graph, Random random) {
      Pairs pairs =
          new Pairs(
              Arrays.copyOf(firsts, 2 * firsts.length), Arrays.copyOf(seconds, 2 * firsts.length));
      int[] open =
          IntStream.range(0, graph.nodeCount())
              .filter(node -> graph.degree(node) < graph.nodeCount() - 1)
              .toArray();
      if (firsts.length == 0 || open.length == 0) {
        throw new KindredException("link prediction needs some links, and some pairs without one");
      }
      for (int pair = firsts.length; pair < 2 * firsts.length; ) {
        int first = open[random.nextInt(open.length)];
        int second = open[random.nextInt(open.length)];
        if (first != second && Arrays.binarySearch(graph.neighbours(first), second) < 0) {
          pairs.firsts[pair] = first;
          pairs.seconds[pair++] = second;
        }
      }
      return pairs;
    }
  }

  private final GraphModel model;
  private final GraphModel.Prepared prepared;
  private final int[] positions;
  private final Mlp head;

  /**
   * Trains.
   *
   * @param graph without the links that are held out
   * @param attributes as {@code [nodes, width]}, or none
   */
  public LinkTraining(
      GraphArchitecture architecture,
      Graph graph,
      float[] attributes,
      Pairs validation,
      TrainingSettings settings) {
    Options options =
        architecture.fit(
            Options.of(architecture, Purpose.PREDICTION, TrainingOptions.ALL, settings),
            List.of(graph));
    GraphFeatures features =
        GraphFeatures.of(List.of(graph), options.get(NetworkOptions.STRUCTURE))
            .withAttributes(attributes.length / Math.max(1, graph.nodeCount()));
    Parameters parameters =
        Parameters.seeded(
            Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS), settings.seed());
    model = new GraphModel(architecture, options, features, parameters);
    prepared = model.prepare(graph, attributes);
    positions = prepared.input().positions();
    head = new Mlp(parameters.scope("head"), model.network().width(), model.network().width(), 1);
    int steps = settings.steps().orElse(options.get(TrainingOptions.EPOCHS));
    SupervisedLoop.Plan plan =
        new SupervisedLoop.Plan(
            steps,
            1,
            TrainingOptions.optimizer(options, steps, settings.monitor()),
            settings.seed(),
            settings.progress());
    new SupervisedLoop<Graph>(parameters, (tape, batch) -> loss(tape, graph), plan)
        .run(List.of(graph), () -> 1 - area(validation));
  }

  private Tensor loss(Tape tape, Graph graph) {
    int edges = graph.edgeCount();
    Pairs pairs =
        Pairs.against(
            IntStream.range(0, edges).map(graph::source).toArray(),
            IntStream.range(0, edges).map(graph::target).toArray(),
            Adjacency.of(graph),
            tape.random().orElseThrow());
    Tensor linked = Tensor.concat(0, tape.full(1, edges, 1), tape.zeros(edges, 1));
    return Losses.binaryCrossEntropy(scores(tape, pairs), linked);
  }

  private Tensor scores(Tape tape, Pairs pairs) {
    Tensor states = model.nodeStates(tape, List.of(prepared));
    return head.apply(states.gather(rows(pairs.firsts)).mul(states.gather(rows(pairs.seconds))));
  }

  private int[] rows(int[] nodes) {
    return Arrays.stream(nodes).map(node -> positions[node]).toArray();
  }

  /** The area under the ROC curve: how often a link scores above a pair that is none. */
  public double area(Pairs pairs) {
    float[] scores;
    try (Tape tape = Tape.inference(model.parameters().device())) {
      scores = scores(tape, pairs).toFloats();
    }
    int links = scores.length / 2;
    double wins = 0;
    for (int link = 0; link < links; link++) {
      for (int other = links; other < scores.length; other++) {
        wins += (1 + Math.signum(scores[link] - scores[other])) / 2;
      }
    }
    return wins / links / links;
  }
}
