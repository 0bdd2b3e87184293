package io.kindred.embedders.shapkan;

import io.kindred.embedders.kan.NumberTables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Each player's mean gain in worth on joining, over the orders in which a coalition can form.
 *
 * @param values {@code [player][component]}
 * @param orders how many orders were drawn, not counting reverses; 0 if the values are exact
 */
record ShapleyValues(double[][] values, int orders) {
  /** Visits all {@code 2^n} coalitions. */
  static ShapleyValues exact(CooperativeGame game) {
    int players = game.players();
    double[][] worth = new double[1 << players][];
    Arrays.setAll(worth, members -> game.worth(BitSet.valueOf(new long[] {members})));
    // |S|! (n - |S| - 1)! / n!, the chance that exactly S comes before a player.
    double[] chance = new double[players];
    chance[0] = 1.0 / players;
    for (int size = 1; size < players; size++) {
      chance[size] = chance[size - 1] * size / (players - size);
    }
    double[][] values = new double[players][worth[0].length];
    for (int members = 0; members < worth.length; members++) {
      for (int player = 0; player < players; player++) {
        int joined = members | (1 << player);
        for (int c = 0; joined != members && c < worth[0].length; c++) {
          values[player][c] +=
              chance[Integer.bitCount(members)] * (worth[joined][c] - worth[members][c]);
        }
      }
    }
    return new ShapleyValues(values, 0);
  }

  /** Visits {@code n} coalitions for each order; one that recurs is not evaluated again. */
  static ShapleyValues sampled(CooperativeGame game, Sampling sampling) {
    Random random = new Random(sampling.seed());
    Map<BitSet, double[]> known = new HashMap<>();
    Function<BitSet, double[]> worth =
        members -> known.computeIfAbsent((BitSet) members.clone(), game::worth);
    int players = game.players();
    double[][] gains = new double[players][worth.apply(new BitSet()).length];
    double[] checked = new double[players];
    int orders = 0;
    while (orders < sampling.maxOrders()) {
      int[] order = NumberTables.shuffled(players, random);
      addGains(order, worth, gains);
      if (sampling.antithetic()) {
        addGains(
            IntStream.range(0, players).map(i -> order[players - 1 - i]).toArray(), worth, gains);
      }
      if (++orders % Sampling.ROUND == 0) {
        double[] shares = Shares.of(new ShapleyValues(gains, orders).scores());
        if (orders > Sampling.ROUND && largestMove(checked, shares) < sampling.tolerance()) {
          break;
        }
        checked = shares;
      }
    }
    int walks = sampling.antithetic() ? 2 * orders : orders;
    for (double[] gain : gains) {
      Arrays.setAll(gain, c -> gain[c] / walks);
    }
    return new ShapleyValues(gains, orders);
  }

  /** Each player's absolute values added up, so that no sign or output cancels another. */
  double[] scores() {
    return Arrays.stream(values).mapToDouble(v -> Arrays.stream(v).map(Math::abs).sum()).toArray();
  }

  private static void addGains(int[] order, Function<BitSet, double[]> worth, double[][] gains) {
    BitSet members = new BitSet();
    double[] before = worth.apply(members);
    for (int player : order) {
      members.set(player);
      double[] after = worth.apply(members);
      for (int c = 0; c < after.length; c++) {
        gains[player][c] += after[c] - before[c];
      }
      before = after;
    }
  }

  private static double largestMove(double[] before, double[] after) {
    return IntStream.range(0, after.length)
        .mapToDouble(i -> Math.abs(after[i] - before[i]))
        .max()
        .orElse(0);
  }
}
