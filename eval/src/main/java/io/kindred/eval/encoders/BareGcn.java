package io.kindred.eval.encoders;

import io.kindred.embedders.baseline.GcnLayer;
import io.kindred.embedders.baseline.Neighbourhoods;
import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;

/** One GCN layer on the nodes' attributes, and nothing else. */
final class BareGcn implements GraphArchitecture {
  private record Network(GcnLayer layer, int width) implements GraphNetwork<GraphInput> {
    @Override
    public GraphInput prepare(GraphInput graph) {
      return graph;
    }

    @Override
    public Tensor nodeStates(Tape tape, GraphBatch graphs, List<GraphInput> prepared) {
      return layer.apply(graphs.attributes(tape), Neighbourhoods.of(graphs));
    }
  }

  @Override
  public String name() {
    return "bare-gcn";
  }

  @Override
  public Accepts accepts(Options options) {
    return Accepts.ANY.ignoringEdgeLabels().ignoringDirection();
  }

  @Override
  public List<EncoderOption<?>> options() {
    return List.of();
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    int width = features.attributeWidth();
    return new Network(new GcnLayer(parameters, width), width);
  }
}
