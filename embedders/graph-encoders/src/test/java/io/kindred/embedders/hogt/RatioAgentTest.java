package io.kindred.embedders.hogt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RatioAgentTest {
  @ParameterizedTest
  @CsvSource({"0.6, 0.1", "0.5, 0", "0.4, -0.1"})
  void rewardsTheSignOfTheChangeInAccuracy(double second, double value) {
    RatioAgent agent = new RatioAgent(0.2, new Random(1));
    agent.observe(0.5);
    assertEquals(0.05, Math.abs(agent.ratio() - 0.2), 1e-9);
    boolean wentUp = agent.ratio() > 0.2;
    agent.observe(second);

    assertEquals(value, agent.value(0.2, wentUp), 1e-9);
    assertEquals(0, agent.value(0.2, !wentUp));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.4, 1})
  void settlesNearTheBestRatioWithinBoundsAndStopsForGood(double best) {
    double miss = 0;
    for (int seed = 0; seed < 20; seed++) {
      RatioAgent agent = new RatioAgent(0.2, new Random(seed));
      List<Double> ratios = new ArrayList<>(List.of(agent.ratio()));
      while (!agent.hasStopped() && ratios.size() < 5000) {
        agent.observe(1 - Math.abs(agent.ratio() - best));
        ratios.add(agent.ratio());
      }
      List<Double> last = ratios.subList(ratios.size() - 11, ratios.size());
      double settled = agent.ratio();
      agent.observe(0);

      assertTrue(Collections.min(ratios) > 0 && Collections.max(ratios) <= 1);
      assertTrue(Collections.max(last) - Collections.min(last) < 0.051);
      assertEquals(settled, agent.ratio());
      miss += Math.abs(settled - best) / 20;
    }
    assertTrue(miss < 0.11, "missed by " + miss);
  }
}
