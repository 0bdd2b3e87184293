package io.kindred.embedders.tokens;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.TestSeed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class TokenSampleTest {
  @Test
  void keepsRareKindsWholeAndTheLowestOfTheOthersInAnyOrder() {
    Random random = TestSeed.random();
    List<Integer> heard = new ArrayList<>();
    Map<Integer, Integer> expected = new TreeMap<>();
    Map.of(TokenKind.ROLE, 10, TokenKind.ROLE_PATH, 900, TokenKind.PAIR, 300)
        .forEach(
            (kind, distinct) -> {
              for (int i = 1; i <= distinct; i++) {
                int token = kind.token((long) i << 40);
                int count = 1 + i % 3;
                heard.addAll(Collections.nCopies(count, token));
                if (i <= 45) {
                  expected.put(token, count);
                }
              }
            });
    TokenSample sample = new TokenSample(100);
    for (int round = 0; round < 20; round++) {
      Collections.shuffle(heard, random);
      sample.clear();
      heard.forEach(token -> sample.accept(token, 0, 0));
      TokenCounts counts = sample.finish();
      Map<Integer, Integer> kept = new TreeMap<>();
      for (int i = 0; i < counts.size(); i++) {
        kept.put(counts.token(i), counts.count(counts.indexOf(counts.token(i))));
      }
      assertEquals(expected, kept);
    }
  }
}
