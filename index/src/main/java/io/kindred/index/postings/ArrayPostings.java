package io.kindred.index.postings;

import java.io.IOException;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Postings from a range of rising docs, in which a doc may stand twice. */
final class ArrayPostings extends PostingsEnum {
  private final int[] docs;
  private final int end;
  private int next;
  private int doc = -1;

  ArrayPostings(int[] docs, int start, int end) {
    this.docs = docs;
    this.next = start;
    this.end = end;
  }

  @Override
  public int nextDoc() {
    while (next < end && docs[next] == doc) {
      next++;
    }
    doc = next < end ? docs[next++] : NO_MORE_DOCS;
    return doc;
  }

  @Override
  public int docID() {
    return doc;
  }

  @Override
  public int advance(int target) throws IOException {
    return slowAdvance(target);
  }

  @Override
  public long cost() {
    return (long) end - next;
  }

  @Override
  public int freq() {
    return 1;
  }

  @Override
  public int nextPosition() {
    return -1;
  }

  @Override
  public int startOffset() {
    return -1;
  }

  @Override
  public int endOffset() {
    return -1;
  }

  @Override
  public @Nullable BytesRef getPayload() {
    return null;
  }
}
