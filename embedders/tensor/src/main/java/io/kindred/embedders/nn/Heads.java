package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The projected queries, keys and values of an attention layer, each {@code [..., tokens, width]}
 * with the heads side by side. A variant of attention is a line between {@link #scores} and {@link
 * #mix}, such as {@code heads -> heads.mix(heads.scores().add(bias).softmax(-1))}.
 *
 * @param count the number of heads
 * @param dropout the share of attention weights to drop in training
 */
@PublicApi(Tier.ADVANCED)
public record Heads(Tensor queries, Tensor keys, Tensor values, int count, float dropout) {
  /** The same heads with other queries and keys, say rotated ones. */
  public Heads withQueriesAndKeys(UnaryOperator<Tensor> change) {
    return new Heads(change.apply(queries), change.apply(keys), values, count, dropout);
  }

  /** The same heads on other tokens: one function picks queries, the other keys and values. */
  public Heads select(UnaryOperator<Tensor> asking, UnaryOperator<Tensor> answering) {
    return new Heads(
        asking.apply(queries), answering.apply(keys), answering.apply(values), count, dropout);
  }

  /** {@code Q K' / sqrt(width of a head)}, as {@code [..., heads, queries, keys]}. */
  public Tensor scores() {
    return split(scaledQueries()).matmulTransposed(split(keys));
  }

  /** Sums the values under weights shaped like {@link #scores}: {@code [..., queries, width]}. */
  public Tensor mix(Tensor weights) {
    return join(weights.dropout(dropout).matmul(split(values)));
  }

  /** From {@code [..., tokens, width]} to {@code [..., heads, tokens, width / heads]}. */
  public Tensor split(Tensor x) {
    int[] shape = Arrays.copyOf(x.shape(), x.shape().length + 1);
    shape[shape.length - 2] = count;
    shape[shape.length - 1] = x.size(-1) / count;
    return swapHeadsAndTokens(x.reshape(shape));
  }

  /** Undoes {@link #split}. */
  public Tensor join(Tensor x) {
    Tensor swapped = swapHeadsAndTokens(x);
    int[] shape = Arrays.copyOf(swapped.shape(), swapped.shape().length - 1);
    shape[shape.length - 1] *= x.size(-1);
    return swapped.reshape(shape);
  }

  /** Attends without keeping the scores; see {@link Tensor#recomputed}. */
  Tensor recomputed(Attention attention) {
    return Tensor.recomputed(
        in -> attention.attend(new Heads(in.get(0), in.get(1), in.get(2), count, dropout)),
        List.of(queries, keys, values),
        queries.shape());
  }

  Tensor scaledQueries() {
    return queries.mul((float) Math.sqrt((double) count / queries.size(-1)));
  }

  private static Tensor swapHeadsAndTokens(Tensor x) {
    int[] order = IntStream.range(0, x.shape().length).toArray();
    order[order.length - 3]++;
    order[order.length - 2]--;
    return x.permute(order);
  }
}
