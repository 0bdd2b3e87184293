package io.kindred.index.search;

import io.kindred.index.filter.MetadataFields;
import io.kindred.index.store.MessageReader;
import io.kindred.index.store.MessageWriter;
import io.kindred.storage.Metadata;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a reply shows of its items' metadata.
 *
 * @param fields the names that each item carries; null for all that it has
 * @param facets the names whose values are counted
 */
public record Shown(@Nullable List<String> fields, List<String> facets) {
  public static final Shown USUAL = new Shown(null, List.of());

  public Shown withFields(List<String> names) {
    return new Shown(List.copyOf(names), facets);
  }

  public Shown withFacets(List<String> names) {
    return new Shown(fields, names.stream().distinct().toList());
  }

  List<String> chosenFields() {
    return Objects.requireNonNullElse(fields, List.of());
  }

  /** The chosen values, in the order of the choice. */
  public Metadata of(Metadata all) {
    if (fields == null) {
      return all;
    }
    Map<String, Object> chosen = new LinkedHashMap<>();
    for (String field : fields) {
      all.asMap()
          .forEach(
              (name, value) -> {
                if (MetadataFields.key(name).equals(MetadataFields.key(field))) {
                  chosen.put(name, value);
                }
              });
    }
    return Metadata.of(chosen);
  }

  void write(MessageWriter out) {
    out.writeNullable(fields, names -> out.writeList(names, out::writeString));
    out.writeList(facets, out::writeString);
  }

  static Shown read(MessageReader in) {
    return new Shown(
        in.readNullable(() -> in.readList(in::readString)), in.readList(in::readString));
  }
}
