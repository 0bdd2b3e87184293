package io.kindred.embedders.aware;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.StoredEncoders;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AwareContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new Aware();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "embedding-width", 8);
  }

  @Test
  void storedEncodersGiveWhatTheyOnceGave() throws IOException {
    StoredEncoders.assertEmbeds(type(), 0.23560f, 0.25365f, 0.17234f, 0.23519f, 0.25208f, 0.17179f);
    StoredEncoders.assertPredicts(type(), 5.1130);
  }
}
