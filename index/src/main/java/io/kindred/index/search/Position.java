package io.kindred.index.search;

import io.kindred.index.Hit;
import io.kindred.index.filter.MetadataFields;
import io.kindred.storage.Metadata;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A hit's place in the order of a search.
 *
 * @param value the metadata value by which all hits are sorted, if there is one
 * @param rank lower comes first
 * @param id breaks ties
 */
record Position(@Nullable Object value, long rank, BytesRef id) {
  private static final Comparator<Position> BY_RANK =
      (a, b) -> a.rank != b.rank ? Long.compare(a.rank, b.rank) : a.id.compareTo(b.id);

  /** By the sort's value, with items that have none last; then by rank and id. */
  static Comparator<Position> order(SearchOptions.@Nullable Sort sort) {
    if (sort == null) {
      return BY_RANK;
    }
    Comparator<Object> ascending = MetadataFields::compare;
    Comparator<Object> values =
        Comparator.nullsLast(sort.descending() ? ascending.reversed() : ascending);
    Comparator<Position> byValue = (a, b) -> values.compare(a.value, b.value);
    return byValue.thenComparing(BY_RANK);
  }

  /** The place of a dressed hit. */
  static Position of(Hit hit, long rank, SearchOptions.@Nullable Sort sort) {
    Object value = sort == null ? null : valueOf(hit.metadata(), sort);
    return new Position(value, rank, new BytesRef(hit.id()));
  }

  /** The value that sorts an item: of a list, the first. */
  static @Nullable Object valueOf(Metadata metadata, SearchOptions.Sort sort) {
    String key = MetadataFields.key(sort.name());
    Object value = null;
    for (Map.Entry<String, Object> entry : metadata.asMap().entrySet()) {
      if (MetadataFields.key(entry.getKey()).equals(key)) {
        value = entry.getValue();
      }
    }
    return value instanceof List<?> list ? (list.isEmpty() ? "" : list.get(0)) : value;
  }
}
