package io.kindred.embedders.ckgconv;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import java.util.Map;

class CkgConvContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new CkgConv();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "kernel-width", 4, "layers", 2, "order", 4);
  }
}
