package io.kindred.embedders.retrieval;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.Provenance;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/**
 * A graph encoder that is trained for retrieval and hashed by GraphHash. A subclass supplies only
 * the network. Training runs on one thread.
 */
public abstract class RetrievalEncoderType implements GraphEncoderType {
  private static final Pieces.Size LARGEST_TARGET = new Pieces.Size(32, 80);

  /** Exact edit distances of larger graphs would take most of the time. */
  private static final Pieces.Size LARGEST_EDIT_TARGET = new Pieces.Size(24, 40);

  /** Builds the network, declaring its weights in {@code parameters}. */
  protected abstract NodeEmbedder network(
      Parameters parameters, NetworkShape shape, GraphFeatures features);

  final GraphNetwork assemble(Parameters parameters, NetworkShape shape, GraphFeatures features) {
    Parameters own = parameters.scope(RetrievalEncoder.WEIGHTS);
    return new GraphNetwork(shape, features, own, network(own, shape, features));
  }

  @Override
  public final Encoder<Graph> read(EncoderFile file) {
    return new RetrievalEncoder(file, this);
  }

  @Override
  public final Encoder<Graph> train(
      List<Graph> graphs, Relevance relevance, TrainingSettings settings) {
    Trained done = descend(graphs, relevance, settings);
    // Levels and buckets are fitted on the back end that will embed the collection.
    Parameters onHost = Parameters.load(Device.SIMD, done.network.parameters().export());
    GraphNetwork trained = assemble(onHost, done.network.shape(), done.network.features());
    RetrievalEncoder.Fitted fitted =
        new Fitting(trained, relevance, settings.progress())
            .fit(done.sample, done.options, done.random);
    Provenance provenance = new Provenance();
    graphs.forEach(provenance::add);
    EncoderFile.Builder file = EncoderFile.builder(name(), relevance.task());
    RetrievalEncoder.write(file, trained, relevance.cost(), fitted);
    return read(
        file.provenance(
                provenance.describe(
                    settings, done.steps, done.network.parameters().device().label()))
            .build());
  }

  /** Trains only the network, without levels or hash functions, and returns its node embeddings. */
  public final Function<Graph, VectorSet> trainNetwork(
      List<Graph> graphs, Relevance relevance, TrainingSettings settings) {
    GraphNetwork network = descend(graphs, relevance, settings).network;
    return graph -> network.embed(network.batch(graph));
  }

  /** A trained network, and what fitting its hash functions goes on with. */
  private record Trained(
      GraphNetwork network,
      int steps,
      TrainingSample sample,
      RetrievalOptions options,
      Random random) {}

  private Trained descend(List<Graph> graphs, Relevance relevance, TrainingSettings settings) {
    settings.requireKnownOptions(name(), RetrievalOptions.NAMES);
    if (relevance.cost().deletion() + relevance.cost().insertion() == 0) {
      throw new KindredException(
          "an encoder cannot learn costs under which inserting and deleting are both free");
    }
    RetrievalOptions options = RetrievalOptions.of(settings, relevance.cost());
    Device device = Device.select(settings.backend(), Device.Workload.SMALL_GRAPHS);
    Random random = new Random(settings.seed());
    boolean edit = relevance.task().kind() == Task.Kind.EDIT;
    TrainingSample sample =
        TrainingSample.of(graphs, edit ? LARGEST_EDIT_TARGET : LARGEST_TARGET, random);
    GraphFeatures features = GraphFeatures.of(graphs, options.structure());
    GraphNetwork network =
        assemble(Parameters.seeded(device, settings.seed()), options.shape(), features);
    RankingTraining training = new RankingTraining(sample, relevance, options, settings.progress());
    int steps = sample.canTrain() ? settings.steps().orElseGet(training::defaultSteps) : 0;
    if (steps > 0) {
      training.train(network, steps, random);
    }

    return new Trained(network, steps, sample, options, random);
  }
}
