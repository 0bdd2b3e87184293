package io.kindred.index.search;

import io.kindred.index.store.Segment;
import io.kindred.index.store.TermReader;
import java.io.IOException;
import org.roaringbitmap.RoaringBitmap;

/** Narrows a search to the docs that can be hits. It never drops one. */
interface Screen {
  /** Lets everything through. */
  Screen NONE = (segment, from, to) -> RoaringBitmap.bitmapOfRange(from, to);

  /**
   * The candidates in a range of docs within one {@link TermReader#BLOCK_DOCS block}, deleted ones
   * included, as a bitmap of the caller's own.
   */
  RoaringBitmap candidates(Segment segment, int from, int to) throws IOException;
}
