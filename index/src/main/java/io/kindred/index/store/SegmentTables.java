package io.kindred.index.store;

import io.kindred.index.postings.PostingsCache;
import io.kindred.index.screen.Profile;
import io.kindred.index.screen.ScreenTerms;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/** What is worked out once for a segment, and kept until the segment closes. */
final class SegmentTables {
  private static final AtomicInteger FIELD_NUMBERS = new AtomicInteger();
  private static final Map<IndexReader.CacheKey, SegmentTables> OPEN = new ConcurrentHashMap<>();

  private final Map<String, Integer> fieldNumbers = new ConcurrentHashMap<>();
  private @Nullable SizeRuns sizes;
  private @Nullable List<Profile> profiles;
  private @Nullable Vocabulary kinds;
  private int @Nullable [] screenFrequencies;

  private SegmentTables(IndexReader.CacheHelper core) {
    core.addClosedListener(
        key -> {
          OPEN.remove(key);
          PostingsCache.SHARED.forget(Set.copyOf(fieldNumbers.values()));
        });
  }

  static SegmentTables of(LeafReader reader) {
    IndexReader.CacheHelper core = reader.getCoreCacheHelper();
    return OPEN.computeIfAbsent(core.getKey(), key -> new SegmentTables(core));
  }

  /** A number that no other field of any open segment has. */
  int fieldNumber(String field) {
    return fieldNumbers.computeIfAbsent(field, name -> FIELD_NUMBERS.incrementAndGet());
  }

  synchronized SizeRuns sizes(LeafReader reader) throws IOException {
    if (sizes == null) {
      sizes = SizeRuns.read(reader);
    }
    return sizes;
  }

  synchronized List<Profile> profiles(LeafReader reader) throws IOException {
    if (profiles == null) {
      profiles =
          Arrays.stream(Vocabulary.read(reader, Fields.PROFILE).terms())
              .mapToObj(Profile::ofTerm)
              .toList();
    }
    return profiles;
  }

  synchronized Vocabulary kinds(LeafReader reader) throws IOException {
    if (kinds == null) {
      kinds = Vocabulary.read(reader, Fields.KINDS);
    }
    return kinds;
  }

  /** Each screen term's frequency plus one, or 0 until it is looked up. Races only repeat work. */
  synchronized int[] screenFrequencies() {
    if (screenFrequencies == null) {
      screenFrequencies = new int[ScreenTerms.COUNT];
    }
    return screenFrequencies;
  }
}
