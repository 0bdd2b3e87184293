package io.kindred.embedders.nnformer;

import io.kindred.embedders.nn.Attention;
import io.kindred.embedders.nn.Heads;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tensor;

/**
 * Adjacency-sibling multi-head attention (ASMA, equations 6 to 10): four heads, each of which sees
 * only the pairs of its own mask. Other pairs are never scored, which is the same as a logit of -∞.
 */
final class SiblingAttention {
  static final int HEADS = 4;

  private final Parameter query;
  private final Parameter key;
  private final Parameter value;
  private final Parameter output;

  SiblingAttention(Parameters parameters, int width) {
    query = parameters.declare("query", Block.SMALL, width, width);
    key = parameters.declare("key", Block.SMALL, width, width);
    value = parameters.declare("value", Block.SMALL, width, width);
    output = parameters.declare("output", Block.SMALL, width, width);
  }

  /** The row that holds one head's part of a token, once the heads are set below each other. */
  static int row(int token, int head) {
    return token * HEADS + head;
  }

  /**
   * From {@code [tokens, width]} to the same shape.
   *
   * @param masks over {@link #row}s
   */
  Tensor apply(Tensor tokens, Attention masks) {
    Heads heads =
        new Heads(project(tokens, query), project(tokens, key), project(tokens, value), 1, 0);
    return masks.attend(heads).reshape(tokens.shape()).matmul(tokens.tape().of(output));
  }

  private static Tensor project(Tensor tokens, Parameter weight) {
    return tokens.matmul(tokens.tape().of(weight)).reshape(tokens.size(0) * HEADS, -1);
  }
}
