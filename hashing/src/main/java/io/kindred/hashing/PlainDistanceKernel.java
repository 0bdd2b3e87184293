package io.kindred.hashing;

/** The sorted distance without the Vector API, eight levels at a time. */
final class PlainDistanceKernel implements DistanceKernel {
  @Override
  public double distance(byte[] query, byte[] corpus, int offset, int length, CoordinateCost cost) {
    int common = Math.min(query.length, length);
    long excess = sum(query, common, query.length);
    long shortfall = sum(corpus, offset + common, offset + length);
    int i = 0;
    for (; i <= common - Long.BYTES; i += Long.BYTES) {
      long mine = PackedLevels.read(query, i);
      long theirs = PackedLevels.read(corpus, offset + i);
      long above = PackedLevels.excess(mine, theirs);
      excess += PackedLevels.sum(above);
      shortfall += PackedLevels.sum(theirs + above - mine);
    }
    for (; i < common; i++) {
      excess += Math.max(query[i] - corpus[offset + i], 0);
      shortfall += Math.max(corpus[offset + i] - query[i], 0);
    }
    return cost.deletion() * excess + cost.insertion() * shortfall;
  }

  private static long sum(byte[] levels, int from, int to) {
    long sum = 0;
    int i = from;
    for (; i <= to - Long.BYTES; i += Long.BYTES) {
      sum += PackedLevels.sum(PackedLevels.read(levels, i));
    }
    for (; i < to; i++) {
      sum += levels[i];
    }
    return sum;
  }
}
