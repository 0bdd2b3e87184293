package io.kindred.embedders.gated;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import java.util.Map;

class GatedContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new GatedEncoderType();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8);
  }
}
