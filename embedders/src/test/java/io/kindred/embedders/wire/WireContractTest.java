package io.kindred.embedders.wire;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import java.util.Map;

class WireContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new Wire();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "heads", 2, "layers", 2);
  }
}
