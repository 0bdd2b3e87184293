package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.hashing.Side;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The union of a query's buckets in several tables; the dial is the bits that make a bucket. A
 * table keeps the codes sorted, with their bits in its own random order, so that a bucket of any
 * width is one run, found by binary search.
 */
final class HashTables implements Retriever {
  private static final List<Integer> BITS = List.of(1, 2, 3, 4, 6, 8, 10, 12, 16, 24, 32, 48, 64);

  /** Gives a graph one code for all tables, or one for each. */
  interface Coder {
    long[] codes(Embedded graph, Side side);
  }

  /**
   * The size of an index.
   *
   * @param codeBits how many of a code's 64 bits are used
   */
  record Shape(int tables, int codeBits) {
    static Shape ofTables(int tables) {
      return new Shape(tables, Long.SIZE);
    }
  }

  private record Table(int[] bitOrder, long[] keys, int[] classes) {}

  private final Coder coder;
  private final int codeBits;
  private final List<Table> tables = new ArrayList<>();

  HashTables(List<Embedded> corpus, Coder coder, Shape shape, Random random) {
    this.coder = coder;
    codeBits = shape.codeBits;
    List<long[]> codes = corpus.stream().map(graph -> coder.codes(graph, Side.CORPUS)).toList();
    List<Integer> bits = new ArrayList<>(IntStream.range(0, codeBits).boxed().toList());
    while (tables.size() < shape.tables) {
      Collections.shuffle(bits, random);
      int[] order = bits.stream().mapToInt(Integer::intValue).toArray();
      long[] keys = codes.stream().mapToLong(code -> key(code, tables.size(), order)).toArray();
      int[] classes =
          IntStream.range(0, keys.length)
              .boxed()
              .sorted(Comparator.comparingLong(number -> keys[number]))
              .mapToInt(Integer::intValue)
              .toArray();
      Arrays.sort(keys);
      tables.add(new Table(order, keys, classes));
    }
  }

  private static long key(long[] codes, int table, int[] bitOrder) {
    long code = codes[table % codes.length];
    long key = 0;
    for (int bit : bitOrder) {
      key = (key << 1) | ((code >>> bit) & 1);
    }
    return key << (Long.SIZE - bitOrder.length);
  }

  @Override
  public List<Integer> settings() {
    return BITS.stream().filter(bits -> bits <= codeBits).toList();
  }

  @Override
  public BitSet retrieve(Embedded query, int bits) {
    long[] codes = coder.codes(query, Side.QUERY);
    long mask = -1L << (Long.SIZE - bits);
    BitSet union = new BitSet();
    for (int number = 0; number < tables.size(); number++) {
      Table table = tables.get(number);
      long bucket = key(codes, number, table.bitOrder) & mask;
      int at = firstAtLeast(table.keys, bucket);
      for (; at < table.keys.length && (table.keys[at] & mask) == bucket; at++) {
        union.set(table.classes[at]);
      }
    }
    return union;
  }

  private static int firstAtLeast(long[] keys, long wanted) {
    int found = Arrays.binarySearch(keys, wanted);
    int first = found < 0 ? -found - 1 : found;
    while (first > 0 && keys[first - 1] == wanted) {
      first--;
    }
    return first;
  }
}
