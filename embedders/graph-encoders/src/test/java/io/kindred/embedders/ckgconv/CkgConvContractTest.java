package io.kindred.embedders.ckgconv;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.StoredEncoders;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CkgConvContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new CkgConv();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "kernel-width", 4, "layers", 2, "order", 4);
  }

  @Test
  void storedEncodersGiveWhatTheyOnceGave() throws IOException {
    StoredEncoders.assertEmbeds(type(), 0.46647f, 0, 0.48106f, 0.58503f, 0, 0.18015f);
    StoredEncoders.assertPredicts(type(), 12.4548);
  }
}
