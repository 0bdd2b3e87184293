package io.kindred.storage;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An item's named values, in the order given. A value is a {@link String}, a {@link Long}, a finite
 * {@link Double}, a {@link Boolean}, or a {@link List} of those. Immutable.
 */
@PublicApi
public final class Metadata {
  /** No values. */
  public static final Metadata EMPTY = new Metadata(Map.of());

  private final Map<String, Object> values;

  private Metadata(Map<String, Object> values) {
    this.values = values;
  }

  /**
   * Copies the values. Nulls and NaN count as missing, and a nested map's entries get dotted names.
   *
   * @throws IllegalArgumentException if a value has another type
   */
  public static Metadata of(Map<String, ?> values) {
    Map<String, Object> flat = new LinkedHashMap<>();
    values.forEach((name, value) -> put(flat, name, value));
    return flat.isEmpty() ? EMPTY : new Metadata(Collections.unmodifiableMap(flat));
  }

  private static void put(Map<String, Object> flat, String name, @Nullable Object value) {
    if (isMissing(value)) {
      return;
    }
    if (value instanceof Map<?, ?> nested) {
      nested.forEach((key, inner) -> put(flat, name + "." + key, inner));
    } else if (value instanceof Collection<?> list) {
      if (list.stream().anyMatch(item -> item instanceof Map || item instanceof Collection)) {
        int position = 0;
        for (Object item : list) {
          put(flat, name + "." + position++, item);
        }
      } else {
        flat.put(name, list.stream().filter(v -> !isMissing(v)).map(v -> scalar(name, v)).toList());
      }
    } else {
      flat.put(name, scalar(name, requireNonNull(value)));
    }
  }

  private static boolean isMissing(@Nullable Object value) {
    return value == null || (value instanceof Number number && Double.isNaN(number.doubleValue()));
  }

  private static Object scalar(String name, Object value) {
    if (value instanceof String || value instanceof Boolean) {
      return value;
    }
    if (value instanceof BigInteger big) {
      // A whole number past 64 bits is an identifier, and a double would lose its digits.
      return big.bitLength() < Long.SIZE ? (Object) big.longValue() : big.toString();
    }
    if (value instanceof Double || value instanceof Float || value instanceof BigDecimal) {
      double number = Double.parseDouble(value.toString());
      return Double.isFinite(number) ? (Object) number : value.toString();
    }
    if (value instanceof Number number) {
      return number.longValue();
    }
    throw new IllegalArgumentException(
        "metadata '" + name + "' must be text, a number, a boolean or a list of them: " + value);
  }

  /** The values by name, unmodifiable. */
  public Map<String, Object> asMap() {
    return values;
  }

  /** These values and the other's, which win where both have a name. */
  public Metadata with(Metadata other) {
    if (other.values.isEmpty()) {
      return this;
    }
    Map<String, Object> merged = new LinkedHashMap<>(values);
    merged.putAll(other.values);
    return new Metadata(Collections.unmodifiableMap(merged));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Metadata that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
