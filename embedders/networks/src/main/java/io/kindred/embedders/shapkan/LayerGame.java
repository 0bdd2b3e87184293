package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.Examples;
import io.kindred.embedders.kan.Kan;
import io.kindred.embedders.kan.KanLayer;
import io.kindred.embedders.kan.NumberTables;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The game among the neurons of one hidden layer. An absent neuron loses its outgoing edges;
 * setting its value to 0 would not do, as an edge is not 0 at 0. Holds {@code rows * neurons * next
 * sums} values.
 */
final class LayerGame implements CooperativeGame {
  private final Kan kan;
  private final int depth;
  private final Examples examples;
  private final Game game;

  /** {@code [neuron][row][sum]}. */
  private final double[][][] outgoing;

  LayerGame(Kan kan, int depth, Examples examples, Game game) {
    this.kan = kan;
    this.depth = depth;
    this.examples = examples;
    this.game = game;
    double[][] values = kan.activations(depth, examples.inputs());
    outgoing = new double[kan.width(depth)][][];
    Arrays.setAll(outgoing, n -> kan.layer(depth).edgeValues(n, NumberTables.column(values, n)));
  }

  @Override
  public int players() {
    return outgoing.length;
  }

  @Override
  public double[] worth(BitSet coalition) {
    KanLayer next = kan.layer(depth);
    double[][] sums = new double[examples.size()][next.sums()];
    for (int neuron : coalition.stream().toArray()) {
      for (int r = 0; r < sums.length; r++) {
        for (int j = 0; j < sums[r].length; j++) {
          sums[r][j] += outgoing[neuron][r][j];
        }
      }
    }
    return game.worth(kan.applyFrom(depth + 1, next.fire(sums)), examples);
  }
}
