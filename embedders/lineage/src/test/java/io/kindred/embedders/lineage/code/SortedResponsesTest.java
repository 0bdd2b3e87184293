package io.kindred.embedders.lineage.code;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.kindred.embedders.lineage.matrix.Matrices;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SortedResponsesTest {
  @Test
  void theNetworkSortsColumnsOfAnyLength() {
    Random random = new Random(1);
    for (int length = 1; length <= 70; length++) {
      float[][] rows = new float[length][];
      Arrays.setAll(rows, i -> new float[] {random.nextFloat(), random.nextInt(3)});
      float[][] expected = Matrices.transpose(rows);
      Arrays.stream(expected).forEach(Arrays::sort);
      SortedResponses.sortColumns(rows);
      assertArrayEquals(expected, Matrices.transpose(rows));
    }
  }
}
