package io.kindred.embedders.mag;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.StoredEncoders;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MagContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new Mag();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "heads", 2);
  }

  @Test
  void storedEncodersGiveWhatTheyOnceGave() throws IOException {
    StoredEncoders.assertEmbeds(type(), 0.17108f, 0.18508f, 0.48970f, 0.19643f, 0.18167f, 0.50399f);
    StoredEncoders.assertPredicts(type(), 2.0605);
  }
}
