package io.kindred.embedders.ckgconv;

import io.kindred.embedders.graph.Accepts;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.GraphArchitecture;
import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphFeatures;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.GraphNetwork;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;

/**
 * One depthwise convolution of the nodes' attributes, without stem, block or mixing: the model of
 * the paper's border task. It takes {@link CkgConv}'s options, with as much width as attributes.
 */
public final class BareConvolution implements GraphArchitecture {
  private final CkgConv whole = new CkgConv();

  @Override
  public String name() {
    return "bare-ckgconv";
  }

  @Override
  public Accepts accepts(Options options) {
    return whole.accepts(options).ignoringEdgeLabels().ignoringDirection();
  }

  @Override
  public List<EncoderOption<?>> options() {
    return whole.options();
  }

  @Override
  public GraphNetwork<?> network(Parameters parameters, Options options, GraphFeatures features) {
    Support.Plan plan = Support.Plan.of(options);
    Linear widen =
        new Linear(parameters.scope("pairs"), plan.width(), options.get(CkgConv.KERNEL_WIDTH));
    Convolution convolution = new Convolution(parameters, options);
    return new GraphNetwork<Support>() {
      @Override
      public int width() {
        return features.attributeWidth();
      }

      @Override
      public Support prepare(GraphInput graph) {
        return Support.of(graph, plan);
      }

      @Override
      public Tensor nodeStates(Tape tape, GraphBatch graphs, List<Support> prepared) {
        Support support = Support.join(prepared, graphs.sizes());
        Tensor pairs = widen.apply(support.onTape(tape, plan));
        return convolution.apply(
            graphs.attributes(tape), new Convolution.Domain(graphs, support, pairs));
      }
    };
  }
}
