package io.kindred.embedders.baseline;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.graph.GraphEncoderContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class BaselineContractsTest {
  private abstract static class Small extends GraphEncoderContract {
    private final GraphNetworkType type;
    private final String norm;

    Small(GraphNetworkType type, String norm) {
      this.type = type;
      this.norm = norm;
    }

    @Override
    protected GraphNetworkType type() {
      return type;
    }

    @Override
    protected Map<String, Object> small() {
      return Map.of("width", 8, "layers", 2, "norm", norm);
    }
  }

  @Nested
  class OfGcn extends Small {
    OfGcn() {
      super(new Gcn(), "none");
    }
  }

  @Nested
  class OfGin extends Small {
    OfGin() {
      super(new Gin(), "batch");
    }
  }

  @Nested
  class OfGat extends Small {
    OfGat() {
      super(new Gat(), "none");
    }
  }

  @Nested
  class OfSage extends Small {
    OfSage() {
      super(new Sage(), "layer");
    }
  }
}
