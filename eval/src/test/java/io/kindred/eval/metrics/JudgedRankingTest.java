package io.kindred.eval.metrics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class JudgedRankingTest {
  private static final double EXACT = 1e-12;

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }

  @Test
  void measuresAGradedRankingWithAMissedItem() {
    JudgedRanking ranking =
        JudgedRanking.of(
            List.of("unjudged", "fair", "bad", "best"),
            Map.of("fair", 1, "best", 3, "missed", 2, "bad", 0, "spam", -1));
    assertEquals((1 / 2.0 + 2 / 4.0) / 3, ranking.averagePrecision(), EXACT);
    assertEquals(0.5, ranking.reciprocalRank(), EXACT);
    assertEquals(0, ranking.ndcg(1), EXACT);
    assertEquals((1 / log2(3)) / (3 + 2 / log2(3)), ranking.ndcg(2), EXACT);
    assertEquals((1 / log2(3) + 3 / log2(5)) / (3 + 2 / log2(3) + 0.5), ranking.ndcg(10), EXACT);
    assertEquals(1 / 3.0, ranking.precision(3), EXACT);
    assertEquals(2 / 10.0, ranking.precision(10), EXACT);
    assertEquals(1 / 3.0, ranking.recall(2), EXACT);
    assertEquals(2 / 3.0, ranking.recall(4), EXACT);
    assertEquals(1 / 2.0, ranking.cappedRecall(2), EXACT);
  }

  @Test
  void scoresZeroWithoutHitsOrWithoutRelevantItems() {
    for (JudgedRanking ranking :
        List.of(
            JudgedRanking.of(List.of(), Map.of("a", 1)),
            JudgedRanking.of(List.of("a"), Map.of("a", 0)))) {
      assertEquals(Set.of(0.0), Set.copyOf(Scores.of(ranking, List.of(1, 5)).byName().values()));
    }
  }

  @Test
  void copiesCountAsSeparateHits() {
    JudgedRanking ranking = new JudgedRanking(RelevantItems.binary(4));
    ranking.add(0, 2);
    ranking.add(1, 3);
    assertEquals(5, ranking.length());
    assertEquals((1 / 3.0 + 2 / 4.0 + 3 / 5.0) / 4, ranking.averagePrecision(), EXACT);
    assertThrows(IllegalArgumentException.class, () -> ranking.add(1, 2));
  }

  @Test
  void areaStartsAtTheOrigin() {
    assertEquals(0.08 + 0.72, Area.under(new double[] {0.2, 1}, new double[] {0.8, 1}), EXACT);
  }
}
