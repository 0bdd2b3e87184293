package io.kindred.embedders.tokens;

import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Losses;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A {@link TokenTable} on the tape, where it can be trained. */
final class TokenNetwork {
  private final Parameters parameters;
  private final TokenVocabulary vocabulary;
  private final int width;
  private final int rows;
  private final Parameter table;

  /** Starts with every token's pseudo-random vector, which embeds as a random projection does. */
  TokenNetwork(Parameters parameters, TokenVocabulary vocabulary, int width, int mostRows) {
    this.parameters = parameters;
    this.vocabulary = vocabulary;
    this.width = width;
    rows = Math.min(mostRows, vocabulary.size());
    float[] values = new float[Math.max(1, rows) * width];
    for (int row = 0; row < rows; row++) {
      TokenTable.addRandom(vocabulary.token(row), 1, values, row * width, width);
    }
    table = parameters.declare("table", Initializer.ZEROS, Math.max(1, rows), width);
    table.assign(values);
  }

  Parameters parameters() {
    return parameters;
  }

  /** The embeddings of whole graphs, as {@code [graphs, width]}. */
  Tensor embed(Tape tape, List<TokenizedGraph> graphs) {
    return embed(tape, graphs, 1, new Random(0));
  }

  /** The same from the tokens of a random share of each graph's nodes. */
  Tensor embed(Tape tape, List<TokenizedGraph> graphs, double share, Random random) {
    Tensor sums = sum(tape, graphs, share, random);
    return sums.div(sums.square().sum(1).add(1e-6f).sqrt().reshape(-1, 1));
  }

  /** The embeddings of whole graphs before they are scaled. */
  Tensor sum(Tape tape, List<TokenizedGraph> graphs) {
    return sum(tape, graphs, 1, new Random(0));
  }

  private Tensor sum(Tape tape, List<TokenizedGraph> graphs, double share, Random random) {
    int most = graphs.stream().mapToInt(graph -> graph.tokens().length).sum();
    int[] used = new int[most];
    int[] segments = new int[most];
    float[] factors = new float[most];
    float[] others = new float[graphs.size() * width];
    int count = 0;
    for (int g = 0; g < graphs.size(); g++) {
      TokenizedGraph graph = graphs.get(g);
      boolean[] kept = choose(graph.nodes(), share, random);
      for (int i = 0; i < graph.tokens().length; i++) {
        int index = graph.indices()[i];
        if (!kept[graph.owners()[i]]) {
          continue;
        }
        if (index < 0 || index >= rows) {
          TokenTable.addRandom(graph.tokens()[i], graph.factors()[i], others, g * width, width);
        } else {
          used[count] = index;
          factors[count] = graph.factors()[i];
          segments[count++] = g;
        }
      }
    }
    return tape.of(table)
        .gatherSum(
            Arrays.copyOf(used, count),
            Arrays.copyOf(factors, count),
            Arrays.copyOf(segments, count),
            graphs.size())
        .add(tape.constant(others, graphs.size(), width));
  }

  /** At least one node, if there is one. */
  private static boolean[] choose(int nodes, double share, Random random) {
    boolean[] kept = new boolean[nodes];
    int wanted = (int) Math.ceil(share * nodes);
    for (int node = 0; node < nodes; node++) {
      kept[node] = random.nextInt(nodes - node) < wanted;
      wanted -= kept[node] ? 1 : 0;
    }
    return kept;
  }

  /** InfoNCE: each row of one side must pick out the same row of the other. */
  static Tensor contrastiveLoss(Tensor left, Tensor right, double temperature) {
    int[] partners = IntStream.range(0, left.size(0)).toArray();
    Tensor logits = left.matmulTransposed(right).mul((float) (1 / temperature));
    return Losses.crossEntropy(logits, partners)
        .add(Losses.crossEntropy(logits.transpose(), partners))
        .mul(0.5f);
  }

  TokenTable toTable() {
    return TokenTable.of(vocabulary, width, Arrays.copyOf(table.toFloats(), rows * width));
  }
}
