package io.kindred.hashing;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The sorted distance with the Vector API.
 *
 * <p>With {@code m} the sum of the smaller level at each place, the query's excess is its own sum
 * less {@code m}, and its shortfall the item's sum less {@code m}. Masked loads are slow on Java
 * 17, so a run's last, partial vector is loaded whole, ending where the run ends, and the lanes
 * counted before are cleared. No vector crosses a call, where it would be boxed.
 */
final class VectorDistanceKernel implements DistanceKernel {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
  private static final int LANES = BYTES.length();

  /** A short lane gains two levels a step, and must not overflow. */
  private static final int LONGEST = LANES * (Short.MAX_VALUE / (2 * SortedCoordinates.MAX_LEVEL));

  /** The vector loaded at {@code n} keeps the last {@code n} lanes. */
  private static final byte[] KEEP_LAST = new byte[2 * LANES];

  static {
    Arrays.fill(KEEP_LAST, LANES, 2 * LANES, (byte) -1);
  }

  VectorDistanceKernel() {
    if (LANES < 16) {
      throw new UnsupportedOperationException("the processor has no 128-bit vectors");
    }
  }

  @Override
  public double distance(byte[] query, byte[] corpus, int offset, int length, CoordinateCost cost) {
    int common = Math.min(query.length, length);
    if (common < LANES || Math.max(query.length, length) > LONGEST) {
      return DistanceKernels.PLAIN.distance(query, corpus, offset, length, cost);
    }
    if (cost.insertion() == 0) {
      return cost.deletion()
          * (sum(query, 0, query.length) - overlap(query, corpus, offset, common));
    }
    int overlap = overlap(query, corpus, offset, common);
    return cost.deletion() * (sum(query, 0, query.length) - overlap)
        + cost.insertion() * (sum(corpus, offset, length) - overlap);
  }

  private static int overlap(byte[] query, byte[] corpus, int offset, int length) {
    int whole = (length - 1) & -LANES;
    ShortVector last =
        ByteVector.fromArray(BYTES, query, length - LANES)
            .min(ByteVector.fromArray(BYTES, corpus, offset + length - LANES))
            .and(ByteVector.fromArray(BYTES, KEEP_LAST, length - whole))
            .reinterpretAsShorts();
    ShortVector sums = last.and((short) 0xFF).add(last.lanewise(VectorOperators.LSHR, 8));
    for (int i = 0; i < whole; i += LANES) {
      ShortVector pairs =
          ByteVector.fromArray(BYTES, query, i)
              .min(ByteVector.fromArray(BYTES, corpus, offset + i))
              .reinterpretAsShorts();
      sums = sums.add(pairs.and((short) 0xFF).add(pairs.lanewise(VectorOperators.LSHR, 8)));
    }
    IntVector wide = sums.reinterpretAsInts();
    return wide.and(0xFFFF)
        .add(wide.lanewise(VectorOperators.LSHR, 16))
        .reduceLanes(VectorOperators.ADD);
  }

  private static int sum(byte[] levels, int offset, int length) {
    int whole = (length - 1) & -LANES;
    ShortVector last =
        ByteVector.fromArray(BYTES, levels, offset + length - LANES)
            .and(ByteVector.fromArray(BYTES, KEEP_LAST, length - whole))
            .reinterpretAsShorts();
    ShortVector sums = last.and((short) 0xFF).add(last.lanewise(VectorOperators.LSHR, 8));
    for (int i = 0; i < whole; i += LANES) {
      ShortVector pairs = ByteVector.fromArray(BYTES, levels, offset + i).reinterpretAsShorts();
      sums = sums.add(pairs.and((short) 0xFF).add(pairs.lanewise(VectorOperators.LSHR, 8)));
    }
    IntVector wide = sums.reinterpretAsInts();
    return wide.and(0xFFFF)
        .add(wide.lanewise(VectorOperators.LSHR, 16))
        .reduceLanes(VectorOperators.ADD);
  }
}
