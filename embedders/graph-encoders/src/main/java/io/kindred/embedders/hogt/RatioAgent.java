package io.kindred.embedders.hogt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Learns k, the share of nodes that found a community, by Q-learning (appendix A.3). The state is k
 * on a grid, an action moves it one step, and the reward is the sign of the change in validation
 * accuracy. The agent stops for good once k has ranged over one step at most in ten epochs.
 */
final class RatioAgent {
  /** k is a multiple of 1 / GRID, from that up to 1. */
  static final int GRID = 20;

  private static final int WINDOW = 10;
  private static final double DISCOUNT = 0.9;
  private static final double LEARNING_RATE = 0.1;
  private static final double FIRST_EXPLORATION = 0.9;
  private static final double LAST_EXPLORATION = 0.1;
  private static final double EXPLORATION_DECAY = 0.02;
  private static final int DOWN = 0;
  private static final int UP = 1;

  private final double[][] values = new double[GRID + 1][2];
  private final List<Integer> states = new ArrayList<>();
  private final Random random;
  private double lastAccuracy;
  private int lastAction;

  RatioAgent(double start, Random random) {
    this.random = random;
    states.add(onGrid((int) Math.round(start * GRID)));
  }

  private static int onGrid(int state) {
    return Math.max(1, Math.min(GRID, state));
  }

  /** The k for the coming epoch. */
  double ratio() {
    return (double) states.get(states.size() - 1) / GRID;
  }

  boolean hasStopped() {
    List<Integer> recent = states.subList(Math.max(0, states.size() - WINDOW - 1), states.size());
    return recent.size() > WINDOW && Collections.max(recent) - Collections.min(recent) <= 1;
  }

  /** The learned worth of raising or lowering k from a ratio on the grid. */
  double value(double ratio, boolean up) {
    return values[(int) Math.round(ratio * GRID)][up ? UP : DOWN];
  }

  /** Takes the accuracy of the epoch that ran at {@link #ratio}, and moves k. */
  void observe(double accuracy) {
    if (hasStopped()) {
      return;
    }
    int epoch = states.size() - 1;
    int state = states.get(epoch);
    double[] here = values[state];
    if (epoch > 0) {
      double[] before = values[states.get(epoch - 1)];
      double target =
          Math.signum(accuracy - lastAccuracy) + DISCOUNT * Math.max(here[DOWN], here[UP]);
      before[lastAction] += LEARNING_RATE * (target - before[lastAction]);
    }
    double exploration = Math.max(LAST_EXPLORATION, FIRST_EXPLORATION - EXPLORATION_DECAY * epoch);
    boolean explores = random.nextDouble() < exploration || here[DOWN] == here[UP];
    lastAction = explores ? random.nextInt(2) : here[UP] > here[DOWN] ? UP : DOWN;
    lastAccuracy = accuracy;
    states.add(onGrid(lastAction == UP ? state + 1 : state - 1));
  }
}
