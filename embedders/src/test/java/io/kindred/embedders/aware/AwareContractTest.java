package io.kindred.embedders.aware;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import java.util.Map;

class AwareContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new Aware();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "embedding-width", 8);
  }
}
