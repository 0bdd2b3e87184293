package io.kindred.hashing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded vectors and sorted coordinates. */
final class Samples {
  static final List<CoordinateCost> COSTS =
      List.of(CoordinateCost.HINGE, CoordinateCost.EQUAL, new CoordinateCost(2, 1));

  private Samples() {}

  /** Values from 0 to 1. */
  static VectorSet vectors(Random random, int size, int dimension) {
    float[] values = new float[size * dimension];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextFloat();
    }
    return new VectorSet(dimension, values);
  }

  static SortedCoordinates sorted(Random random, int size, int dimension) {
    return Quantiser.nonNegative(dimension, List.of()).sort(vectors(random, size, dimension));
  }

  static VectorSet shuffled(Random random, VectorSet set) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, set.size()).boxed().toList());
    Collections.shuffle(order, random);
    int dimension = set.dimension();
    float[] values = new float[set.values().length];
    for (int i = 0; i < order.size(); i++) {
      System.arraycopy(set.values(), order.get(i) * dimension, values, i * dimension, dimension);
    }
    return new VectorSet(dimension, values);
  }
}
