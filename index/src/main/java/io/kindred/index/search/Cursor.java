package io.kindred.index.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/**
 * Which hits the earlier pages of a search gave out. It names them by position and id, never by
 * count or doc number, so writes between two pages make no other item repeat or go missing.
 *
 * <p>A page that is surely the best of what was left moves the floor. One that is approximate or
 * was cut short may have passed over better hits, so its ids are listed and the floor stays.
 *
 * @param given the number of hits so far
 * @param floor every hit up to here was given; null if there is no such place yet
 * @param listed the sorted hashes of the other ids that were given
 */
record Cursor(long given, @Nullable Position floor, long[] listed) {
  static final Cursor START = new Cursor(0, null, new long[0]);

  boolean isStart() {
    return given == 0;
  }

  /** Whether the hit was on an earlier page. */
  boolean covers(Position hit, Comparator<Position> order) {
    return (floor != null && order.compare(hit, floor) <= 0)
        || (listed.length > 0 && Arrays.binarySearch(listed, hash(hit.id())) >= 0);
  }

  /** After a page that passed over nothing. */
  Cursor afterExact(List<Position> page) {
    return new Cursor(given + page.size(), page.get(page.size() - 1), listed);
  }

  /** After a page that may have passed over better hits. */
  Cursor afterRough(List<Position> page) {
    LongStream ids = page.stream().mapToLong(hit -> hash(hit.id()));
    long[] all = LongStream.concat(Arrays.stream(listed), ids).sorted().toArray();
    return new Cursor(given + page.size(), floor, all);
  }

  static long hash(BytesRef bytes) {
    long high = StringHelper.murmurhash3_x86_32(bytes, 1);
    return (high << Integer.SIZE) + StringHelper.murmurhash3_x86_32(bytes, 2);
  }
}
