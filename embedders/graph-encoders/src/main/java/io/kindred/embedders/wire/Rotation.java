package io.kindred.embedders.wire;

import io.kindred.embedders.tensor.Tensor;
import java.util.function.UnaryOperator;

/**
 * Turns columns 2p and 2p + 1 of each node's row by the node's angle p. The product of two turned
 * rows then depends on their nodes' coordinates only through the difference.
 */
final class Rotation implements UnaryOperator<Tensor> {
  private final Tensor cosines;
  private final Tensor sines;

  /** Maps each pair (a, b) to (-b, a). */
  private final Tensor quarterTurn;

  /**
   * A rotation of {@code [nodes, width]}.
   *
   * @param angles {@code [nodes, width / 2]}, or those of one head, which all heads then repeat
   */
  Rotation(Tensor angles, int width) {
    int count = angles.size(1);
    float[] spread = new float[count * width];
    float[] turn = new float[width * width];
    for (int column = 0; column < width; column++) {
      spread[column / 2 % count * width + column] = 1;
      turn[(column ^ 1) * width + column] = column % 2 == 0 ? -1 : 1;
    }
    Tensor toColumns = angles.tape().constant(spread, count, width);
    cosines = angles.cos().matmul(toColumns);
    sines = angles.sin().matmul(toColumns);
    quarterTurn = angles.tape().constant(turn, width, width);
  }

  @Override
  public Tensor apply(Tensor rows) {
    return rows.mul(cosines).add(rows.matmul(quarterTurn).mul(sines));
  }
}
