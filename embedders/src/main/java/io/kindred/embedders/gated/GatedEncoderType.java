package io.kindred.embedders.gated;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.retrieval.GraphFeatures;
import io.kindred.embedders.retrieval.NetworkShape;
import io.kindred.embedders.retrieval.NodeEmbedder;
import io.kindred.embedders.retrieval.RetrievalEncoderType;

/** The {@code gated} encoder. */
public final class GatedEncoderType extends RetrievalEncoderType {
  /** Its name in {@link Encoders}. */
  public static final String NAME = "gated";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "graphs of any size, labelled or directed: GraphHash's gated message passing";
  }

  @Override
  protected NodeEmbedder network(
      Parameters parameters, NetworkShape shape, GraphFeatures features) {
    return new GatedNetwork(parameters, shape, features);
  }
}
