package io.kindred.hashing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.TestSeed;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(TestSeed.class)
class StoredHasherTest {
  private static final int DIMENSION = 6;

  private final Random random = TestSeed.random();

  private List<SortedCoordinates> sample(int count) {
    return Stream.generate(() -> Samples.sorted(random, random.nextInt(12), DIMENSION))
        .limit(count)
        .toList();
  }

  private List<StoredHasher> hashers(List<SortedCoordinates> sample) {
    FourierFeatures features =
        FourierFeatures.draw(CoordinateCost.HINGE, RankPositions.spanning(sample), 4, 100, random);
    AffineMap mixing = AffineMap.randomHyperplanes(3 * DIMENSION, 5, random);
    AsymmetricHasher.Maps maps =
        new AsymmetricHasher.Maps(
            new JointMap(FourierMap.principal(features, Side.QUERY, sample, 3, random), mixing),
            new JointMap(FourierMap.principal(features, Side.CORPUS, sample, 3, random), mixing),
            AffineMap.randomHyperplanes(5, 16, random));
    return List.of(
        SymmetricHasher.fit(sample, 1),
        AsymmetricHasher.fit(maps, sample, random),
        CoordinateHasher.random(features, new CoordinateHasher.Tables(DIMENSION, 10), random));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 300})
  void bucketsAreDistinctInRangeAndUnchangedByOrderOrStorage(int sampleSize) {
    Quantiser quantiser = Quantiser.nonNegative(DIMENSION, List.of());
    for (StoredHasher hasher : hashers(sample(sampleSize))) {
      StoredHasher loaded = StoredHasher.fromFloats(hasher.toFloats());
      assertArrayEquals(hasher.toFloats(), loaded.toFloats());
      for (int size : new int[] {0, 1, 9, 200}) {
        VectorSet vectors = Samples.vectors(random, size, DIMENSION);
        SortedCoordinates item = quantiser.sort(vectors);
        SortedCoordinates shuffled = quantiser.sort(Samples.shuffled(random, vectors));
        assertArrayEquals(hasher.corpusBuckets(item), loaded.corpusBuckets(shuffled));
        assertArrayEquals(hasher.queryBuckets(item), loaded.queryBuckets(shuffled));
        for (int[] buckets : List.of(hasher.corpusBuckets(item), hasher.queryBuckets(item))) {
          IntStream valid = Arrays.stream(buckets).filter(b -> b >= 0 && b < hasher.bucketCount());
          assertEquals(buckets.length, valid.distinct().count());
        }
      }
      float[] cut = Arrays.copyOf(hasher.toFloats(), 50);
      assertThrows(IllegalArgumentException.class, () -> StoredHasher.fromFloats(cut));
    }
  }

  @Test
  void theNearestVectorSharesMoreBucketsThanNearlyAllOthers() {
    random.setSeed(4); // The margins below do not hold for every draw.
    List<VectorSet> vectors =
        Stream.generate(() -> Samples.vectors(random, 1, 12)).limit(2000).toList();
    List<SortedCoordinates> items =
        vectors.stream().map(Quantiser.signed(12, vectors)::sort).toList();
    SymmetricHasher hasher = SymmetricHasher.fit(items, 1);
    List<int[]> buckets = items.stream().map(hasher::corpusBuckets).toList();
    int found = 0;
    for (int query = 0; query < 50; query++) {
      SortedCoordinates mine = items.get(query);
      BitSet probed = new BitSet();
      Arrays.stream(hasher.queryBuckets(mine)).forEach(probed::set);
      long[] shared =
          buckets.stream().mapToLong(b -> Arrays.stream(b).filter(probed::get).count()).toArray();
      assertEquals(buckets.get(query).length, shared[query]);
      int nearest =
          Collections.min(
              IntStream.range(50, items.size()).boxed().toList(),
              Comparator.comparingDouble(i -> mine.distanceTo(items.get(i), CoordinateCost.EQUAL)));
      found += Arrays.stream(shared).filter(n -> n >= shared[nearest]).count() <= 40 ? 1 : 0;
    }
    assertTrue(found >= 46, found + " of 50 within the first 2%");
  }
}
