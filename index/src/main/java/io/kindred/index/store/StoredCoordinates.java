package io.kindred.index.store;

import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.storage.KindredException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.lucene.util.BytesRef;

/** Sorted coordinates as doc values: the dimension in two bytes, highest first, then the levels. */
public final class StoredCoordinates {
  private static final int HEADER = Character.BYTES;

  private StoredCoordinates() {}

  public static BytesRef write(SortedCoordinates coordinates) {
    if (coordinates.dimension() > Character.MAX_VALUE) {
      throw new KindredException("its " + coordinates.dimension() + " coordinates are too many");
    }
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + coordinates.levels().length);
    return new BytesRef(
        bytes.putChar((char) coordinates.dimension()).put(coordinates.levels()).array());
  }

  public static SortedCoordinates read(BytesRef stored) {
    return new SortedCoordinates(
        ByteBuffer.wrap(stored.bytes).getChar(stored.offset),
        Arrays.copyOfRange(stored.bytes, stored.offset + HEADER, stored.offset + stored.length));
  }

  /** The distance in levels from a query to stored coordinates, without copying them. */
  public static double distance(SortedCoordinates query, BytesRef stored, CoordinateCost cost) {
    return query.distanceTo(stored.bytes, stored.offset + HEADER, stored.length - HEADER, cost);
  }
}
