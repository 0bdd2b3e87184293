package io.kindred.embedders.mag;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import java.util.Map;

class MagContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new Mag();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "heads", 2);
  }
}
