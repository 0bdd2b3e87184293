package io.kindred.storage.graph.read.attributed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.kindred.storage.Metadata;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Lenient access to the fields of JSON objects. */
public final class JsonFields {
  private JsonFields() {}

  /** The field of that name in any letter case, or a missing node. */
  static JsonNode get(JsonNode object, String name) {
    JsonNode exact = object.path(name);
    if (exact.isMissingNode()) {
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        if (field.getKey().trim().equalsIgnoreCase(name)) {
          return field.getValue();
        }
      }
    }
    return exact;
  }

  /** The first of the fields that is present, or a missing node. */
  public static JsonNode first(JsonNode object, List<String> names) {
    for (String name : names) {
      JsonNode value = get(object, name);
      if (isPresent(value)) {
        return value;
      }
    }
    return JsonNodeFactory.instance.missingNode();
  }

  static boolean isPresent(JsonNode value) {
    return !value.isMissingNode() && !value.isNull();
  }

  /** A value as an id or label: 1, 1.0 and "1" are the same. */
  static String text(JsonNode value) {
    if (value.isContainerNode()) {
      return value.toString();
    }
    return value.isNumber() ? Values.canonicalNumber(value.asText()) : Words.clean(value.asText());
  }

  /** An object's fields as the values that {@link Metadata#of} takes. */
  public static Map<String, Object> toMap(JsonNode object) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (isPresent(field.getValue())) {
        values.put(Words.clean(field.getKey()), toValue(field.getValue()));
      }
    }
    return values;
  }

  private static Object toValue(JsonNode value) {
    if (value.isObject()) {
      return toMap(value);
    }
    if (value.isArray()) {
      return value.valueStream().filter(JsonFields::isPresent).map(JsonFields::toValue).toList();
    }
    if (value.isNumber()) {
      return value.numberValue();
    }
    return value.isBoolean() ? (Object) value.booleanValue() : value.asText();
  }
}
