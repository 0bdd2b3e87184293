package io.kindred.embedders;

import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.PropertyEncoder;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.retrieval.RetrievalEncoder;
import io.kindred.embedders.retrieval.RetrievalTraining;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Relevance;
import io.kindred.embedders.train.Split;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A graph encoder made of a neural network. A subclass supplies only its name, its description and
 * the methods of {@link GraphArchitecture}; see {@link io.kindred.embedders.graph}. Training runs
 * on one thread.
 */
@PublicApi(Tier.ADVANCED)
public abstract class GraphNetworkType implements GraphEncoderType, GraphArchitecture {
  @Override
  public final Encoder<Graph> read(EncoderFile file) {
    return file.task().kind() == Task.Kind.PREDICT
        ? new PropertyEncoder(file, this, Device.SIMD)
        : new RetrievalEncoder(file, this, Device.SIMD);
  }

  @Override
  public final Encoder<Graph> train(
      List<Graph> graphs, Relevance relevance, TrainingSettings settings) {
    return read(new RetrievalTraining(this, graphs, relevance, settings).encoderFile());
  }

  /** Trains a network and a head to predict the examples' labels, and fits hash functions. */
  public final Encoder<Graph> train(Split<Example> examples, TrainingSettings settings) {
    return read(new PropertyTraining(this, examples, settings).encoderFile());
  }

  /** The same, with a seeded share of the examples held out. */
  public final Encoder<Graph> train(List<Example> examples, TrainingSettings settings) {
    return train(PropertyTraining.split(this, examples, settings), settings);
  }

  /** Every option of training for a purpose, with its default. */
  public final Options defaults(Purpose purpose) {
    List<EncoderOption<?>> training =
        purpose.isRetrieval() ? RetrievalTraining.OPTIONS : PropertyTraining.OPTIONS;
    return Options.of(this, purpose, training, TrainingSettings.seeded(0));
  }

  /** The options of all purposes; {@link #defaults} tells them apart. */
  @Override
  public final List<EncoderOption<?>> settings() {
    Map<String, EncoderOption<?>> byName = new LinkedHashMap<>();
    for (Purpose purpose : Purpose.values()) {
      defaults(purpose).declared().forEach(option -> byName.putIfAbsent(option.name(), option));
    }
    return List.copyOf(byName.values());
  }

  @Override
  public final List<String> optionNames() {
    return GraphEncoderType.super.optionNames();
  }

  /** Trains only the network, without levels or hash functions, and returns its node embeddings. */
  public final Function<Graph, VectorSet> trainNetwork(
      List<Graph> graphs, Relevance relevance, TrainingSettings settings) {
    return new RetrievalTraining(this, graphs, relevance, settings).embedder();
  }
}
