package io.kindred.embedders.ckgconv;

import io.kindred.embedders.graph.GraphBatch;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Readout;
import io.kindred.embedders.nn.IndexPairs;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;

/**
 * The depthwise half of CKGConv: {@code c(i) = mean over j in the support of x(j) ⊙ ψ(E(i,j))},
 * with its degree scaler.
 */
final class DepthwiseConvolution {
  /**
   * What all layers read, and none changes.
   *
   * @param pairs E, as {@code [pairs, r]}; in the sparse form a last row stands for all left out
   */
  record Domain(GraphBatch graphs, Support support, Tensor pairs) {}

  private final Kernel kernel;
  private final CkgConv.Sign sign;
  private final CkgConv.DegreeScaler scaler;
  private final List<Parameter> theta = new ArrayList<>();
  private final boolean sparse;
  private final float dropout;

  DepthwiseConvolution(Parameters parameters, Options options) {
    kernel = new Kernel(parameters.scope("kernel"), options);
    sign = options.get(CkgConv.KERNEL);
    scaler = options.get(CkgConv.DEGREE_SCALER);
    sparse = options.get(CkgConv.SPARSE);
    dropout = options.get(CkgConv.KERNEL_DROPOUT).floatValue();
    boolean onOutput = scaler == CkgConv.DegreeScaler.OUTPUT;
    int width = options.get(onOutput ? CkgConv.WIDTH : CkgConv.KERNEL_WIDTH);
    if (scaler != CkgConv.DegreeScaler.NONE) {
      theta.add(parameters.declare("theta1", Initializer.constant(1), width));
      theta.add(parameters.declare("theta2", Initializer.normal(0.3), width));
    }
    if (scaler == CkgConv.DegreeScaler.COORDINATES) {
      theta.add(parameters.declare("theta3", Initializer.constant(1), width));
    }
  }

  Tensor apply(Tensor nodes, Domain domain) {
    Tape tape = nodes.tape();
    Support support = domain.support();
    Tensor pairs = domain.pairs();
    if (scaler == CkgConv.DegreeScaler.COORDINATES) {
      Tensor byRatio = rootDegreeRatios(tape, support).mul(theta(tape, 2).mul(theta(tape, 3)));
      pairs = pairs.mul(byRatio.add(theta(tape, 1)));
    }
    Tensor mixed = aggregate(nodes, kernel.apply(pairs), domain);
    if (scaler != CkgConv.DegreeScaler.OUTPUT) {
      return mixed;
    }
    Tensor roots = tape.constant(support.degrees(), nodes.size(0), 1).sqrt();
    return mixed.mul(roots.mul(theta(tape, 2)).add(theta(tape, 1)));
  }

  private Tensor aggregate(Tensor nodes, Tensor values, Domain domain) {
    IndexPairs pairs = domain.support().pairs();
    int count = nodes.size(0);
    if (sign == CkgConv.Sign.SOFTMAX) {
      return sum(nodes, values.segmentSoftmax(pairs.receivers(), count).dropout(dropout), pairs);
    }
    Tensor weights = (sign == CkgConv.Sign.SOFTPLUS ? values.softplus() : values).dropout(dropout);
    Tensor sizes = nodes.tape().constant(domain.support().sizes(), count, 1);
    if (!sparse) {
      return sum(nodes, weights, pairs).div(sizes);
    }
    // Appendix B.7: give every pair the value ψ(0), then correct those that have their own.
    Tensor empty = weights.slice(0, pairs.count(), pairs.count() + 1);
    Tensor means = Readout.MEAN.apply(nodes, domain.graphs()).gather(domain.graphs().graphOfNode());
    Tensor corrections = weights.slice(0, 0, pairs.count()).sub(empty);
    return sum(nodes, corrections, pairs).div(sizes).add(means.mul(empty));
  }

  private static Tensor sum(Tensor nodes, Tensor weights, IndexPairs pairs) {
    return nodes.gather(pairs.senders()).mul(weights).segmentSum(pairs.receivers(), nodes.size(0));
  }

  private Tensor theta(Tape tape, int number) {
    return tape.of(theta.get(number - 1));
  }

  /** {@code sqrt(degree(i) / degree(j))} for each pair; an isolated node counts as of degree 1. */
  private static Tensor rootDegreeRatios(Tape tape, Support support) {
    Tensor degrees =
        tape.constant(support.degrees(), support.degrees().length, 1).maximum(tape.full(1));
    IndexPairs pairs = support.pairs();
    return degrees.gather(pairs.receivers()).div(degrees.gather(pairs.senders())).sqrt();
  }
}
