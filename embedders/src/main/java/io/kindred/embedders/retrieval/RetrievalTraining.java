package io.kindred.embedders.retrieval;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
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
import io.kindred.hashing.VectorSet;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Random;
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

  private final GraphArchitecture architecture;
  private final List<Graph> graphs;
  private final Relevance relevance;
  private final TrainingSettings settings;
  private final RetrievalOptions options;
  private final Random random;
  private final TrainingSample sample;
  private final NodeEmbedder network;
  private final int steps;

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
    this.random = new Random(settings.seed());
    boolean edit = relevance.task().kind() == Task.Kind.EDIT;
    this.sample = TrainingSample.of(graphs, edit ? LARGEST_EDIT_TARGET : LARGEST_TARGET, random);
    Device device = Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS);
    GraphFeatures features = GraphFeatures.of(graphs, all.get(NetworkOptions.STRUCTURE));
    this.network =
        new NodeEmbedder(
            new GraphModel(
                architecture, all, features, Parameters.seeded(device, settings.seed())));
    RankingTraining training = new RankingTraining(sample, relevance, options, settings.progress());
    this.steps = sample.canTrain() ? settings.steps().orElseGet(training::defaultSteps) : 0;
    if (steps > 0) {
      training.train(network, steps, random);
    }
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
        new Fitting(trained, relevance, settings.progress()).fit(sample, options, random);
    Provenance provenance = new Provenance();
    graphs.forEach(provenance::add);
    EncoderFile.Builder file = EncoderFile.builder(architecture.name(), relevance.task());
    RetrievalEncoder.write(file, trained.model(), relevance.cost(), fitted);
    String backend = network.model().parameters().device().label();
    return file.provenance(provenance.describe(settings, steps, backend)).build();
  }
}
