package io.kindred.embedders.ckgconv;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The kernel ψ of equations 5 and 6, from {@code [pairs, r]} to {@code [pairs, channels]}: blocks
 * of {@code e += FC(GELU(BN(FC(GELU(BN(e))))))}, then {@code FC(BN(e))}. It never sees a node.
 */
final class Kernel {
  /** Inference frees what it made of each run of this many pairs. */
  private static final int CHUNK = 4096;

  private final List<UnaryOperator<Tensor>> blocks = new ArrayList<>();
  private final UnaryOperator<Tensor> lastNorm;
  private final Linear output;
  private final int channels;

  Kernel(Parameters parameters, Options options) {
    int width = options.get(CkgConv.KERNEL_WIDTH);
    channels = options.get(CkgConv.WIDTH);
    for (int block = 0; block < options.get(CkgConv.KERNEL_BLOCKS); block++) {
      UnaryOperator<Tensor> first = half(parameters.scope("block" + block + ".first"), options);
      UnaryOperator<Tensor> second = half(parameters.scope("block" + block + ".second"), options);
      blocks.add(e -> e.add(second.apply(first.apply(e))));
    }
    lastNorm = CkgConv.norm(parameters.scope("norm"), options, width);
    output = new Linear(parameters.scope("output"), width, channels);
  }

  private static UnaryOperator<Tensor> half(Parameters parameters, Options options) {
    int width = options.get(CkgConv.KERNEL_WIDTH);
    float dropout = options.get(CkgConv.MLP_DROPOUT).floatValue();
    UnaryOperator<Tensor> norm = CkgConv.norm(parameters.scope("norm"), options, width);
    Linear linear = new Linear(parameters, width, width);
    return e -> linear.apply(norm.apply(e).gelu().dropout(dropout));
  }

  Tensor apply(Tensor pairs) {
    if (pairs.tape().isTraining() || pairs.size(0) <= CHUNK) {
      return evaluate(pairs);
    }
    List<Tensor> chunks = new ArrayList<>();
    for (int from = 0; from < pairs.size(0); from += CHUNK) {
      Tensor chunk = pairs.slice(0, from, Math.min(pairs.size(0), from + CHUNK));
      chunks.add(
          Tensor.recomputed(in -> evaluate(in.get(0)), List.of(chunk), chunk.size(0), channels));
    }
    return Tensor.concat(0, chunks);
  }

  private Tensor evaluate(Tensor pairs) {
    Tensor e = pairs;
    for (UnaryOperator<Tensor> block : blocks) {
      e = block.apply(e);
    }
    return output.apply(lastNorm.apply(e));
  }
}
