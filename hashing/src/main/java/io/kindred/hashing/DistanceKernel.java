package io.kindred.hashing;

/** The inner loop of {@link SortedCoordinates#distanceTo}. It allocates nothing. */
interface DistanceKernel {
  double distance(byte[] query, byte[] corpus, int offset, int length, CoordinateCost cost);
}
