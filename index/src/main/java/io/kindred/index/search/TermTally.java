package io.kindred.index.search;

import io.kindred.index.store.TermReader;
import java.io.IOException;
import java.util.Arrays;
import org.roaringbitmap.ContainerPointer;

/**
 * How many of some common terms each doc in a range has. The counters are bit-sliced: plane {@code
 * p} holds bit {@code p} of every doc's count, so one addition of words counts 64 docs.
 */
final class TermTally {
  /** Fewer docs are verified sooner than tallied. */
  static final int WORTHWHILE_DOCS = 24;

  private static final int BLOCK_BITS = 16;
  private static final int BLOCK_WORDS = (1 << BLOCK_BITS) / Long.SIZE;

  private final int firstBlock;

  /** By block, plane and word. */
  private final long[][][] planes;

  private TermTally(int firstBlock, long[][][] planes) {
    this.firstBlock = firstBlock;
    this.planes = planes;
  }

  /** Counts for the docs from {@code from} up to {@code to}. A term given twice counts twice. */
  static TermTally of(TermReader reader, int[] terms, int from, int to) throws IOException {
    int firstBlock = from >>> BLOCK_BITS;
    int blocks = ((to - 1) >>> BLOCK_BITS) - firstBlock + 1;
    long[][][] planes = new long[blocks][bitsOf(terms.length)][BLOCK_WORDS];
    long[] carry = new long[BLOCK_WORDS];
    for (int added = 0; added < terms.length; added++) {
      ContainerPointer pointer = reader.docs(terms[added]).getContainerPointer();
      for (; pointer.getContainer() != null; pointer.advance()) {
        int block = pointer.key() - firstBlock;
        if (block >= 0 && block < blocks) {
          int start = pointer.key() << BLOCK_BITS;
          int firstWord = Math.max(0, from - start) / Long.SIZE;
          int endWord = Math.min(BLOCK_WORDS, (to - start - 1) / Long.SIZE + 1);
          Arrays.fill(carry, 0);
          pointer.getContainer().copyBitmapTo(carry, 0);
          for (int plane = 0; plane < bitsOf(added + 1); plane++) {
            addInto(planes[block][plane], carry, firstWord, endWord);
          }
        }
      }
    }
    return new TermTally(firstBlock, planes);
  }

  /** A half adder over words, in a form that the compiler vectorises. */
  private static void addInto(long[] plane, long[] carry, int firstWord, int endWord) {
    for (int word = firstWord; word < endWord; word++) {
      long bits = plane[word];
      long incoming = carry[word];
      plane[word] = bits ^ incoming;
      carry[word] = bits & incoming;
    }
  }

  private static int bitsOf(int value) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(value);
  }

  int count(int doc) {
    long[][] block = planes[(doc >>> BLOCK_BITS) - firstBlock];
    int word = (doc / Long.SIZE) % BLOCK_WORDS;
    int count = 0;
    for (int plane = 0; plane < block.length; plane++) {
      count |= ((int) (block[plane][word] >>> doc) & 1) << plane;
    }
    return count;
  }
}
