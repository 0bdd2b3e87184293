package io.kindred.index.search;

import io.kindred.index.screen.ScreenTerms;
import io.kindred.index.store.TermReader;
import java.io.IOException;
import java.util.Arrays;
import org.roaringbitmap.BitSetUtil;
import org.roaringbitmap.BitmapContainer;
import org.roaringbitmap.Container;
import org.roaringbitmap.RoaringBitmap;

/**
 * How many of some common terms each doc in a range has. The counters are bit-sliced: plane {@code
 * p} holds bit {@code p} of every doc's count, so one addition of words counts 64 docs.
 */
final class TermTally {
  /** Fewer docs are verified sooner than tallied. */
  static final int WORTHWHILE_DOCS = 24;

  private static final int BLOCK_DOCS = TermReader.BLOCK_DOCS;
  private static final int BLOCK_WORDS = BLOCK_DOCS / Long.SIZE;

  private final int firstBlock;

  /** By block, plane and word. */
  private final long[][][] planes;

  private TermTally(int firstBlock, long[][][] planes) {
    this.firstBlock = firstBlock;
    this.planes = planes;
  }

  /** Counts for the docs from {@code from} up to {@code to}. A term given twice counts twice. */
  static TermTally of(TermReader reader, int[] terms, int from, int to) throws IOException {
    int firstBlock = from / BLOCK_DOCS;
    long[][][] planes =
        new long[(to - 1) / BLOCK_DOCS - firstBlock + 1][bitsOf(terms.length)][BLOCK_WORDS];
    long[] carry = new long[BLOCK_WORDS];
    for (int i = 0; i < planes.length; i++) {
      int start = (firstBlock + i) * BLOCK_DOCS;
      int firstWord = Math.max(0, from - start) / Long.SIZE;
      int endWord = Math.min(BLOCK_WORDS, (to - start - 1) / Long.SIZE + 1);
      int added = 0;
      for (int term : terms) {
        RoaringBitmap docs = reader.docs(term, firstBlock + i);
        if (!docs.isEmpty()) {
          copy(docs, carry);
          added++;
          for (int plane = 0; plane < bitsOf(added); plane++) {
            addInto(planes[i][plane], carry, firstWord, endWord);
          }
        }
      }
    }
    return new TermTally(firstBlock, planes);
  }

  private static void copy(RoaringBitmap block, long[] words) {
    Arrays.fill(words, 0);
    if (!block.isEmpty()) {
      block.getContainerPointer().getContainer().copyBitmapTo(words, 0);
    }
  }

  /** The docs of a block whose count equals a number that is indexed by its set bits. */
  RoaringBitmap equalTo(TermReader bits, int block) throws IOException {
    long[][] counted = planes[block - firstBlock];
    long[] equal = new long[BLOCK_WORDS];
    long[] stored = new long[BLOCK_WORDS];
    Arrays.fill(equal, -1L);
    for (int plane = 0; plane < bitsOf(ScreenTerms.COUNT); plane++) {
      copy(bits.docs(plane, block), stored);
      for (int word = 0; word < BLOCK_WORDS; word++) {
        equal[word] &= ~(stored[word] ^ (plane < counted.length ? counted[plane][word] : 0));
      }
    }
    return RoaringBitmap.addOffset(BitSetUtil.bitmapOf(equal), (long) block * BLOCK_DOCS);
  }

  /** The docs of a block whose count is this, and perhaps some beyond the segment's end. */
  RoaringBitmap withCount(int count, int block) {
    long[][] counted = planes[block - firstBlock];
    long[] equal = new long[BLOCK_WORDS];
    Arrays.fill(equal, bitsOf(count) > counted.length ? 0 : -1L);
    for (int plane = 0; plane < counted.length; plane++) {
      long unwanted = ((count >>> plane) & 1) - 1L;
      long[] bits = counted[plane];
      for (int word = 0; word < BLOCK_WORDS; word++) {
        equal[word] &= bits[word] ^ unwanted;
      }
    }
    RoaringBitmap docs = new RoaringBitmap();
    Container found = new BitmapContainer(equal, -1).repairAfterLazy();
    if (!found.isEmpty()) {
      docs.append((char) block, found);
    }
    return docs;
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
    long[][] block = planes[doc / BLOCK_DOCS - firstBlock];
    int word = (doc / Long.SIZE) % BLOCK_WORDS;
    int count = 0;
    for (int plane = 0; plane < block.length; plane++) {
      count |= ((int) (block[plane][word] >>> doc) & 1) << plane;
    }
    return count;
  }
}
