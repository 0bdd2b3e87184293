package io.kindred.embedders.lineage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.Network;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LineageCodesTest {
  private final Random random = new Random(9);
  private final Network parent = newModel();

  private Network newModel() {
    return Models.chain(random, 24, 40, 32, 8);
  }

  private Network hide(Network model) {
    return Disguises.flipSigns(Disguises.rescale(Disguises.permute(model, random), random), random);
  }

  private static LineageCodes codes(Network model) {
    return LineageCodes.fromBytes(LineageCodes.of(Models.sketch(model)).toBytes());
  }

  private static long shared(LineageCodes query, LineageCodes item) {
    int[] stored = item.corpusBuckets();
    return Arrays.stream(query.queryBuckets())
        .filter(bucket -> Arrays.binarySearch(stored, bucket) >= 0)
        .count();
  }

  @Test
  void areSmallWithDistinctBuckets() {
    LineageCodes codes = codes(parent);
    int[] buckets = codes.corpusBuckets();
    assertEquals(
        buckets.length, Arrays.stream(buckets).filter(bucket -> bucket >= 0).distinct().count());
    assertTrue(buckets.length <= 961 && codes.toBytes().length < 6000);
    assertEquals(0, codes.distanceTo(codes(Disguises.rename(parent, random))));
  }

  @Test
  void putTheParentAheadOfStrangersAtBothStages() {
    LineageCodes original = codes(parent);
    List<LineageCodes> strangers =
        Stream.generate(this::newModel).limit(20).map(LineageCodesTest::codes).toList();
    for (Network child :
        List.of(hide(Models.drift(parent, 0.85, random)), Models.drift(parent, 0.5, random))) {
      LineageCodes query = codes(child);
      for (LineageCodes stranger : strangers) {
        assertTrue(shared(query, original) > shared(query, stranger));
        assertTrue(query.distanceTo(original) < query.distanceTo(stranger));
      }
    }
  }

  @Test
  void putAHiddenCopyAheadOfAPlainFineTune() {
    LineageCodes query = codes(parent);
    assertTrue(
        query.distanceTo(codes(hide(parent)))
            < query.distanceTo(codes(Models.drift(parent, 0.999, random))));
  }

  @Test
  void modelsWithoutLearnedLayersMeetByTheirDigest() {
    Network constant = new Network(List.of(Models.tensor("t", i -> 1, 4, 4)), List.of());
    assertEquals(1, shared(codes(constant), codes(Disguises.rename(constant, random))));
    assertEquals(0, shared(codes(constant), codes(parent)));
  }
}
