package io.kindred.embedders.train;

import io.kindred.embedders.Encoder;
import java.util.Optional;

/** An encoder that gives each item one vector, and so serves similarity alone. */
public interface VectorEncoder<T> extends Encoder<T> {
  VectorCodes codes();

  @Override
  default double levelSize() {
    return codes().levelSize();
  }

  @Override
  default Ranking similarity() {
    return codes().similarity();
  }

  @Override
  default Optional<Ranking> taskRanking() {
    return Optional.empty();
  }
}
