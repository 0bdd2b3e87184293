package io.kindred.embedders.retrieval;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.graph.NetworkOptions;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.graph.TrainingOptions;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Relevance;
import io.kindred.embedders.train.ResumableRandom;
import io.kindred.embedders.train.SupervisedLoop;
import io.kindred.embedders.train.TrainingLoop;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One run of training a graph network for retrieval. The constructor trains the network. */
public final class RetrievalTraining {
  /** The options of this way to train. */
  public static final List<EncoderOption<?>> OPTIONS =
      Stream.concat(RetrievalOptions.ALL.stream(), TrainingOptions.ALL.stream()).toList();

  private static final Pieces.Size LARGEST_TARGET = new Pieces.Size(32, 80);

  /** Exact edit distances of larger graphs would take most of the time. */
  private static final Pieces.Size LARGEST_EDIT_TARGET = new Pieces.Size(24, 40);

  /** A user's judgements are of whole graphs. */
  private static final Pieces.Size ANY_SIZE = Pieces.Size.ofNodes(Integer.MAX_VALUE);

  private final GraphArchitecture architecture;
  private final List<Graph> graphs;
  private final Relevance relevance;
  private final TrainingSettings settings;
  private final RetrievalOptions options;
  private final ResumableRandom random;
  private final PreparedGraphs prepared;
  private final TrainingSample sample;
  private final NodeEmbedder network;
  private final Optional<SupervisedLoop.Outcome> outcome;

  public RetrievalTraining(
      GraphArchitecture architecture,
      List<Graph> graphs,
      Relevance relevance,
      TrainingSettings settings) {
    Options all = Options.of(architecture, Purpose.of(relevance.task()), OPTIONS, settings);
    if (relevance.cost().deletion() + relevance.cost().insertion() == 0) {
      throw new KindredException(
          "an encoder cannot learn costs under which inserting and deleting are both free");
    }
    this.architecture = architecture;
    this.graphs = graphs;
    this.relevance = relevance;
    this.settings = settings;
    this.options = RetrievalOptions.of(all, relevance.cost());
    this.random = new ResumableRandom(settings.seed());
    Device device = Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS);
    GraphFeatures features = GraphFeatures.of(graphs, all.get(NetworkOptions.STRUCTURE));
    this.network =
        new NodeEmbedder(
            new GraphModel(
                architecture,
                architecture.fit(all, graphs),
                features,
                Parameters.seeded(device, settings.seed())));
    this.prepared = new PreparedGraphs(network.model(), settings.monitor());
    this.sample =
        TrainingSample.of(
            prepared.accepted(graphs), largestTarget(), network.model().accepts(), random);
    this.outcome = descend();
  }

  private Pieces.Size largestTarget() {
    return switch (relevance.task().kind()) {
      case EDIT -> LARGEST_EDIT_TARGET;
      case RELEVANCE -> ANY_SIZE;
      default -> LARGEST_TARGET;
    };
  }

  /** Trains, unless there are no steps to take or too few graphs to learn from. */
  private Optional<SupervisedLoop.Outcome> descend() {
    int steps = settings.steps().orElseGet(() -> RankingTraining.defaultSteps(sample.targets()));
    List<Graph> targets = steps > 0 ? prepared.keep(sample.targets()) : List.of();
    if (targets.size() < TrainingSample.FEWEST_TARGETS) {
      return Optional.empty();
    }
    int heldOut = Validation.heldOut(targets.size(), relevance);
    List<Graph> queries = Validation.queries(targets.subList(0, heldOut), relevance, steps, random);
    RankingTraining course =
        new RankingTraining(
            network,
            new BatchPlanner(
                targets.subList(heldOut, targets.size()), prepared, relevance, options, random),
            new Validation(queries, targets, relevance, options.limit(), prepared),
            relevance.cost(),
            options);
    Options all = network.model().options();
    TrainingLoop.Run run =
        new TrainingLoop.Run(
            steps,
            TrainingOptions.optimizer(all, steps, settings.monitor()),
            settings.progress(),
            TrainingOptions.control(all, settings.monitor()).withTolerance(Validation.NOISE));
    return Optional.of(new TrainingLoop(network.model().parameters(), course, run, random).run());
  }

  /** The steps that were taken. */
  public int steps() {
    return outcome.map(SupervisedLoop.Outcome::steps).orElse(0);
  }

  /** The trained network's node embeddings. */
  public Function<Graph, VectorSet> embedder() {
    return network::embed;
  }

  /** Fits levels and hash functions to the trained network. */
  public EncoderFile encoderFile() {
    // They are fitted on the back end that will embed the collection.
    NodeEmbedder trained = new NodeEmbedder(network.model().on(Device.SIMD));
    RetrievalEncoder.Fitted fitted =
        new Fitting(trained, prepared, relevance, settings.progress()).fit(sample, options, random);
    Provenance provenance = new Provenance();
    graphs.forEach(provenance::add);
    EncoderFile.Builder file = EncoderFile.builder(architecture.name(), relevance.task());
    RetrievalEncoder.write(file, trained.model(), relevance.cost(), fitted);
    String backend = network.model().parameters().device().label();

    Metadata figures =
        outcome.map(done -> done.describe(Map.of("ndcg", 1 - done.error()))).orElse(Metadata.EMPTY);
    return file.provenance(provenance.describe(settings, steps(), backend).with(figures)).build();
  }
}
