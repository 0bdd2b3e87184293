package io.kindred.index.search;

import io.kindred.index.FacetCount;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.Metadata;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Counts the values of some metadata names over many items. Thread-safe. */
public final class FacetTally {
  private static final int MOST_SHOWN = 100;

  /** By each name as it was asked for. */
  private final Map<String, Map<Object, Long>> counts = new LinkedHashMap<>();

  public FacetTally(List<String> names) {
    names.forEach(name -> counts.put(name, new ConcurrentHashMap<>()));
  }

  boolean isWanted() {
    return !counts.isEmpty();
  }

  void add(Metadata item) {
    counts.forEach(
        (facet, byValue) -> {
          Set<Object> values = new HashSet<>();
          item.asMap()
              .forEach(
                  (name, value) -> {
                    if (MetadataFields.key(name).equals(MetadataFields.key(facet))) {
                      (value instanceof List<?> list ? list : List.of(value))
                          .forEach(element -> values.add(canonical(element)));
                    }
                  });
          values.forEach(value -> byValue.merge(value, 1L, Long::sum));
        });
  }

  /** A filter takes 2.0 for 2, and so does this. */
  private static Object canonical(Object value) {
    return value instanceof Double real && real == (double) real.longValue() && real < 0x1p63
        ? (Object) real.longValue()
        : value;
  }

  static FacetTally sum(List<FacetTally> parts) {
    FacetTally sum = new FacetTally(List.of());
    for (FacetTally part : parts) {
      part.counts.forEach(
          (name, byValue) -> {
            Map<Object, Long> total = sum.counts.computeIfAbsent(name, key -> new HashMap<>());
            byValue.forEach((value, count) -> total.merge(value, count, Long::sum));
          });
    }
    return sum;
  }

  /** The commonest values of each name, and equally common ones in their order. */
  public Map<String, List<FacetCount>> commonest() {
    Map<String, List<FacetCount>> shown = new LinkedHashMap<>();
    counts.forEach(
        (name, byValue) ->
            shown.put(
                name,
                byValue.entrySet().stream()
                    .map(entry -> new FacetCount(entry.getKey(), entry.getValue()))
                    .sorted(
                        Comparator.comparingLong((FacetCount facet) -> -facet.count())
                            .thenComparing(FacetCount::value, MetadataFields::compare)
                            .thenComparing(facet -> facet.value().toString()))
                    .limit(MOST_SHOWN)
                    .toList()));
    return Collections.unmodifiableMap(shown);
  }

  /** Says where {@link #commonest} leaves values out. */
  public List<String> warnings() {
    return counts.entrySet().stream()
        .filter(facet -> facet.getValue().size() > MOST_SHOWN)
        .map(
            facet ->
                "'%s' has %,d values, of which the facet shows the %d commonest"
                    .formatted(facet.getKey(), facet.getValue().size(), MOST_SHOWN))
        .toList();
  }

  void write(MessageWriter out) {
    out.writeList(
        counts.entrySet(),
        facet -> {
          out.writeString(facet.getKey());
          out.writeList(
              facet.getValue().entrySet(),
              count -> {
                out.writeMetadata(Metadata.of(Map.of("", count.getKey())));
                out.writeLong(count.getValue());
              });
        });
  }

  static FacetTally read(MessageReader in) {
    FacetTally tally = new FacetTally(List.of());
    for (int facets = in.readInt(); facets > 0; facets--) {
      Map<Object, Long> byValue = new HashMap<>();
      tally.counts.put(in.readString(), byValue);
      for (int values = in.readInt(); values > 0; values--) {
        byValue.put(in.readMetadata().asMap().values().iterator().next(), in.readLong());
      }
    }
    return tally;
  }
}
