package io.kindred.embedders.ckgconv;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.GraphInput;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.function.UnaryOperator;

/**
 * One CKGConv on one graph: the depthwise convolution and its pointwise mixing, without stems,
 * block or edge labels. The paper's two toy tasks stack it.
 */
public final class BareConvolution implements UnaryOperator<Tensor> {
  private final GraphBatch graph;
  private final Support.Plan plan;
  private final Support support;
  private final Linear widen;
  private final DepthwiseConvolution convolution;
  private final Linear pointwise;

  /** Declares the weights of a layer with these options of {@link CkgConv}. */
  public BareConvolution(Parameters parameters, Options options, GraphInput input) {
    int width = options.get(CkgConv.WIDTH);
    graph = input.batch();
    plan = Support.Plan.of(options);
    support = Support.of(input, plan);
    widen = new Linear(parameters.scope("pairs"), plan.width(), options.get(CkgConv.KERNEL_WIDTH));
    convolution = new DepthwiseConvolution(parameters, options);
    pointwise = new Linear(parameters.scope("pointwise"), width, width);
  }

  /** From {@code [nodes, width]} to the same shape. */
  @Override
  public Tensor apply(Tensor nodes) {
    Tensor pairs = widen.apply(support.onTape(nodes.tape(), plan));
    return pointwise.apply(
        convolution.apply(nodes, new DepthwiseConvolution.Domain(graph, support, pairs)));
  }
}
