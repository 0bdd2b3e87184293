package io.kindred.index.store;

import io.kindred.index.screen.Profile;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** One Lucene segment of a {@link Snapshot}. Thread-safe, unlike the readers that it hands out. */
public final class Segment {
  private final LeafReaderContext leaf;
  private final int number;
  private final SegmentTables tables;
  private final OldSpellings oldSpellings;
  private final @Nullable Bits live;
  private volatile @Nullable RoaringBitmap liveDocs;

  Segment(LeafReaderContext leaf, int number, Manifest manifest) {
    this.leaf = leaf;
    this.number = number;
    this.tables = SegmentTables.of(leaf.reader());
    this.oldSpellings = new OldSpellings(leaf.reader(), tables, manifest);
    this.live = leaf.reader().getLiveDocs();
  }

  public LeafReaderContext leaf() {
    return leaf;
  }

  public LeafReader reader() {
    return leaf.reader();
  }

  /** Its position among the snapshot's segments. */
  public int number() {
    return number;
  }

  public int maxDoc() {
    return leaf.reader().maxDoc();
  }

  public boolean isLive(int doc) {
    return live == null || live.get(doc);
  }

  /** The docs that are neither deleted nor replaced. Shared: do not change it. */
  public RoaringBitmap liveDocs() {
    RoaringBitmap docs = liveDocs;
    if (docs == null) {
      docs = RoaringBitmap.bitmapOfRange(0, maxDoc());
      for (int doc = 0; live != null && doc < maxDoc(); doc++) {
        if (!live.get(doc)) {
          docs.remove(doc);
        }
      }
      liveDocs = docs;
    }
    return docs;
  }

  public SizeRuns sizes() throws IOException {
    return tables.sizes(reader());
  }

  /** The screen profiles of its graphs. */
  public List<Profile> profiles() throws IOException {
    return tables.profiles(reader());
  }

  /** The terms of {@link Fields#KINDS}. */
  public Vocabulary kinds() throws IOException {
    return tables.kinds(reader());
  }

  public OldSpellings oldSpellings() {
    return oldSpellings;
  }

  public ItemReader items() {
    return new ItemReader(reader(), oldSpellings);
  }

  /** Reads a field of numeric terms. */
  public TermReader terms(String field) {
    return new TermReader(reader(), field, tables);
  }
}
