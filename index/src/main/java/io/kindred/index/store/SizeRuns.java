package io.kindred.index.store;

import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.ArrayUtil;

/** A segment's docs as runs of one {@link Fields#size size}, smallest first. */
public final class SizeRuns {
  private final long[] sizes;
  private final int[] starts;

  private SizeRuns(long[] sizes, int[] starts) {
    this.sizes = sizes;
    this.starts = starts;
  }

  static SizeRuns read(LeafReader reader) throws IOException {
    NumericDocValues values =
        DocValues.unwrapSingleton(DocValues.getSortedNumeric(reader, Fields.SIZE));
    long[] sizes = {};
    int[] starts = {};
    int runs = 0;
    while (values.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
      long size = values.longValue();
      if (runs == 0 || size != sizes[runs - 1]) {
        sizes = ArrayUtil.grow(sizes, runs + 1);
        starts = ArrayUtil.grow(starts, runs + 1);
        sizes[runs] = size;
        starts[runs++] = values.docID();
      }
    }
    starts = Arrays.copyOf(starts, runs + 1);
    starts[runs] = reader.maxDoc();
    return new SizeRuns(Arrays.copyOf(sizes, runs), starts);
  }

  public int count() {
    return sizes.length;
  }

  public long size(int run) {
    return sizes[run];
  }

  /** The run's first doc; for {@link #count}, the end of the segment. */
  public int start(int run) {
    return starts[run];
  }

  public long sizeOf(int doc) {
    int found = Arrays.binarySearch(starts, doc);
    return sizes[found >= 0 ? found : -found - 2];
  }

  /** The first doc with at least this many nodes, or the end of the segment. */
  public int firstDocWith(int nodes) {
    int found = Arrays.binarySearch(sizes, Fields.size(nodes, 0));
    return starts[found >= 0 ? found : -found - 1];
  }
}
