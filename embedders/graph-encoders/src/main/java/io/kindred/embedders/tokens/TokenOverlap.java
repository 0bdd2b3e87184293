package io.kindred.embedders.tokens;

import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * The weighted Jaccard similarity of one query's tokens with those of other graphs: the sum over
 * all tokens of the lesser of their two weights, divided by the sum of the greater. Thread-safe.
 */
public final class TokenOverlap {
  private final TokenVocabulary vocabulary;
  private final TokenCounts tokens = new TokenCounts();
  private final float[] rarities;
  private final float[] weights;
  private final long total;

  /** Weights are summed as whole numbers, so that the order of the nodes cannot change a score. */
  private static final float UNIT = 1 << 12;

  TokenOverlap(TokenVocabulary vocabulary, PackedGraph query) {
    this.vocabulary = vocabulary;
    TokenCounts own = Workspace.local().count(query, vocabulary.readsText);
    rarities = new float[own.size()];
    weights = new float[own.size()];
    long sum = 0;
    for (int i = 0; i < own.size(); i++) {
      int token = own.token(i);
      tokens.add(token);
      rarities[i] = vocabulary.rarityAt(vocabulary.indexOf(token));
      weights[i] = TokenKind.of(token).weight(rarities[i], own.count(i), query.isMolecule());
      sum += units(weights[i]);
    }
    total = sum;
  }

  private static long units(float weight) {
    return (long) (UNIT * weight);
  }

  /** From 0 for no token in common to 1 for the same tokens. */
  public double with(PackedGraph graph) {
    TokenCounts own = Workspace.local().count(graph, vocabulary.readsText);
    long sum = 0;
    long shared = 0;
    for (int i = 0; i < own.size(); i++) {
      int token = own.token(i);
      int inQuery = tokens.indexOf(token);
      float rarity =
          inQuery >= 0 ? rarities[inQuery] : vocabulary.rarityAt(vocabulary.indexOf(token));
      long weight = units(TokenKind.of(token).weight(rarity, own.count(i), graph.isMolecule()));
      sum += weight;
      shared += inQuery < 0 ? 0 : Math.min(weight, units(weights[inQuery]));
    }
    return jaccard(shared, sum);
  }

  /** The same with another query, which spares tokenising a graph that meets many. */
  public double with(TokenOverlap other) {
    long shared = 0;
    for (int i = 0; i < other.weights.length; i++) {
      int own = tokens.indexOf(other.tokens.token(i));
      shared += own < 0 ? 0 : units(Math.min(weights[own], other.weights[i]));
    }
    return jaccard(shared, other.total);
  }

  private double jaccard(long shared, long otherTotal) {
    return total + otherTotal == 0 ? 1 : (double) shared / (total + otherTotal - shared);
  }

  /** For each node of the graph, the share of its tokens' weight that the query has too. */
  public double[] byNode(Graph given) {
    PackedGraph graph = Workspace.pack(given);
    TokenCounts own = Workspace.local().count(graph, vocabulary.readsText);
    double[] shared = new double[graph.nodeCount()];
    double[] all = new double[graph.nodeCount()];
    Tokenizer.Sink credit =
        (token, node, other) -> {
          int index = own.indexOf(token);
          if (index < 0) {
            return;
          }
          int count = own.count(index);
          float rarity = vocabulary.rarityAt(vocabulary.indexOf(token));
          float weight = TokenKind.of(token).weight(rarity, count, graph.isMolecule());
          int inQuery = tokens.indexOf(token);
          float common = inQuery < 0 ? 0 : Math.min(weight, weights[inQuery]);
          // Which nodes reach a label's count depends on their numbering.
          if (TokenKind.of(token) != TokenKind.LABEL_COUNT) {
            for (int end : new int[] {node, other}) {
              all[end] += weight / count;
              shared[end] += common / count;
            }
          }
        };
    Workspace.local().tokenize(graph, vocabulary.readsText, credit);
    Arrays.setAll(shared, node -> all[node] == 0 ? 0 : shared[node] / all[node]);
    return shared;
  }
}
