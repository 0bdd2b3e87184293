package io.kindred.embedders.mag;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Embedding;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Linear;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A P block and the S blocks after it: learned seeds ask all of a graph's tokens. */
final class AttentionPooling {
  private final Embedding seeds;
  private final int count;
  private final Linear context;
  private final AttentionBlock pooling;
  private final List<AttentionBlock> after = new ArrayList<>();

  AttentionPooling(Parameters parameters, Options options) {
    int width = options.get(Mag.WIDTH);
    count = options.get(Mag.SEEDS);
    seeds =
        new Embedding(parameters.scope("seeds"), Initializer.xavier(count, width), count, width);
    context = new Linear(parameters.scope("context"), width, width, Initializer.he(width));
    pooling = new AttentionBlock(parameters, options);
    String blocks = options.get(Mag.BLOCKS);
    for (int block = blocks.indexOf('P') + 1; block < blocks.length(); block++) {
      after.add(new AttentionBlock(parameters.scope("block" + block), options));
    }
  }

  /** From the tokens of graphs with these numbers of them, to {@code [graphs, width]}. */
  Tensor apply(Tensor tokens, int[] sizes) {
    int[] seedsOfGraphs = new int[sizes.length];
    Arrays.fill(seedsOfGraphs, count);
    int[] numbers = IntStream.range(0, sizes.length * count).map(row -> row % count).toArray();
    Tensor pooled =
        pooling.pool(
            seeds.apply(tokens.tape(), numbers),
            context.applyRelu(tokens),
            Attention.betweenSets(seedsOfGraphs, sizes));
    for (AttentionBlock block : after) {
      pooled = block.apply(pooled, Attention.withinSets(seedsOfGraphs));
    }
    return pooled.reshape(sizes.length, count, -1).mean(1);
  }
}
