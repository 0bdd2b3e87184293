package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;

/**
 * How two operands line up: three shapes of one rank, at least 1, in which an operand's size is the
 * result's or 1. Neighbouring axes that behave alike are merged, so that inner loops are long.
 */
@PublicApi(Tier.ADVANCED)
public record Broadcast(int[] left, int[] right, int[] result) {
  /** Two operands of this size. */
  static Broadcast aligned(int size) {
    int[] shape = {size};
    return new Broadcast(shape, shape, shape);
  }

  /** Lines up two shapes that broadcast to {@code result}. */
  static Broadcast of(int[] left, int[] right, int[] result) {
    int[][] merged = new int[3][Math.max(1, result.length)];
    int rank = 0;
    int previousKind = -1;
    for (int back = result.length; back > 0; back--) {
      int[] sizes = {
        Shapes.fromEnd(left, back), Shapes.fromEnd(right, back), Shapes.fromEnd(result, back)
      };
      if (sizes[2] == 1) {
        continue;
      }
      int kind = Integer.signum(sizes[0] - sizes[1]) + 1;
      if (kind != previousKind) {
        rank++;
      }
      for (int i = 0; i < sizes.length; i++) {
        merged[i][rank - 1] = kind == previousKind ? merged[i][rank - 1] * sizes[i] : sizes[i];
      }
      previousKind = kind;
    }
    if (rank == 0) {
      return aligned(1);
    }
    return new Broadcast(
        Arrays.copyOf(merged[0], rank),
        Arrays.copyOf(merged[1], rank),
        Arrays.copyOf(merged[2], rank));
  }
}
