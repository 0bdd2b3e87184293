package io.kindred.embedders.graph;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.nn.Parameters;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.List;
import java.util.Map;

/** A kind of graph network. One that users can name extends {@link GraphNetworkType}. */
@PublicApi(Tier.ADVANCED)
public interface GraphArchitecture {
  String name();

  /** The graphs that a network with these options takes. Others never reach it. */
  Accepts accepts(Options options);

  /**
   * Its own options, which the encoder file keeps, and any of {@link NetworkOptions} and {@link
   * TrainingOptions} for which it has another default.
   */
  List<EncoderOption<?>> options();

  /** For each option that some stored files lack, the value with which they were made. */
  default Map<String, Object> optionsOfOlderFiles() {
    return Map.of();
  }

  /** Fills in the options that are read off the training graphs, such as a vocabulary. */
  default Options fit(Options options, List<Graph> graphs) {
    return options;
  }

  /** Builds the network, declaring its weights in {@code parameters}. */
  GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features);
}
