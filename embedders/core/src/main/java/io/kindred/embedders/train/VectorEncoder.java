package io.kindred.embedders.train;

import io.kindred.embedders.Encoder;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Optional;

/** An encoder that gives each item one vector, and so serves similarity alone. */
@PublicApi(Tier.ADVANCED)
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
