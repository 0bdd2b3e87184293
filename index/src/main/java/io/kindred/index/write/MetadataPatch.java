package io.kindred.index.write;

import io.kindred.index.InvalidRequestException;
import io.kindred.index.filter.MetadataFields;
import io.kindred.index.store.Details;
import io.kindred.storage.Metadata;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A change to an item's metadata. Names match as in filters, whatever their letter case. */
public final class MetadataPatch {
  private final Metadata values;

  /** The keys that are set or removed; what is nested below one goes too. */
  private final Set<String> replaced = new HashSet<>();

  /** Nested maps get dotted names, and null removes a name. */
  public MetadataPatch(Map<String, ? extends @Nullable Object> changes) {
    try {
      values = Metadata.of(changes);
    } catch (IllegalArgumentException e) {
      throw new InvalidRequestException(String.valueOf(e.getMessage()));
    }
    collect("", changes);
  }

  private void collect(String prefix, Map<?, ? extends @Nullable Object> changes) {
    changes.forEach(
        (name, value) -> {
          if (value instanceof Map<?, ?> nested) {
            collect(prefix + name + ".", nested);
          } else {
            replaced.add(MetadataFields.key(prefix + name));
          }
        });
  }

  private boolean replaces(String name) {
    String key = MetadataFields.key(name);
    return replaced.contains(key) || replaced.stream().anyMatch(own -> key.startsWith(own + "."));
  }

  Metadata applyTo(String id, Details stored) {
    stored
        .predictions()
        .forEach(
            (encoder, predicted) -> {
              for (String name : predicted.asMap().keySet()) {
                if (replaces(name)) {
                  throw new InvalidRequestException(
                      "'%s' of '%s' is a prediction of the encoder '%s', and cannot be changed"
                          .formatted(name, id, encoder));
                }
              }
            });
    Map<String, Object> merged = new LinkedHashMap<>(stored.metadata().asMap());
    merged.keySet().removeIf(name -> replaces(name) && !values.asMap().containsKey(name));
    merged.putAll(values.asMap());
    return Metadata.of(merged);
  }
}
