package io.kindred.embedders;

import io.kindred.embedders.train.Relevance;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.graph.Graph;
import java.util.List;

/** An architecture that embeds graphs. */
@PublicApi(Tier.ADVANCED)
public interface GraphEncoderType extends EncoderType {
  /**
   * Trains an encoder and its hash functions. Zero steps, or a sample too small to learn from (even
   * an empty one), give a seeded untrained encoder that takes any graph and whose provenance has
   * {@code steps} 0.
   */
  Encoder<Graph> train(List<Graph> sample, Relevance relevance, TrainingSettings settings);
}
