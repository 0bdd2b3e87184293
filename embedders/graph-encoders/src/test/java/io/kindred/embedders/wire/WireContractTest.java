package io.kindred.embedders.wire;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import io.kindred.embedders.graph.StoredEncoders;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WireContractTest extends GraphEncoderContract {
  @Override
  protected GraphNetworkType type() {
    return new Wire();
  }

  @Override
  protected Map<String, Object> small() {
    return Map.of("width", 8, "heads", 2, "layers", 2);
  }

  @Test
  void storedEncodersGiveWhatTheyOnceGave() throws IOException {
    StoredEncoders.assertEmbeds(type(), 0, 0, 1.60258f, 0, 0, 0.52334f);
    StoredEncoders.assertPredicts(type(), 2.8319);
  }
}
