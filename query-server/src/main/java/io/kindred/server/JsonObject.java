package io.kindred.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.index.InvalidRequestException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** A request's JSON object, read by field. A wrong type or an unknown field is refused by name. */
public final class JsonObject {
  private final JsonNode json;
  private final String what;
  private final Set<String> known = new LinkedHashSet<>();

  public JsonObject(JsonNode json, String what) {
    if (!json.isObject()) {
      throw new InvalidRequestException(what + " must be a JSON object");
    }
    this.json = json;
    this.what = what;
  }

  public Optional<JsonNode> node(String name) {
    known.add(name);
    return Optional.ofNullable(json.get(name)).filter(value -> !value.isNull());
  }

  public Optional<String> text(String name) {
    return typed(name, JsonNode::isTextual, "text").map(JsonNode::asText);
  }

  Optional<Integer> integer(String name) {
    return typed(
            name,
            value -> value.canConvertToExactIntegral() && value.canConvertToInt(),
            "a whole number")
        .map(JsonNode::asInt);
  }

  Optional<Double> number(String name) {
    return typed(name, JsonNode::isNumber, "a number").map(JsonNode::asDouble);
  }

  Optional<Boolean> bool(String name) {
    return typed(name, JsonNode::isBoolean, "true or false").map(JsonNode::asBoolean);
  }

  boolean flag(String name) {
    return bool(name).orElse(false);
  }

  /** A list of texts; empty if absent. */
  List<String> texts(String name) {
    return typed(
            name,
            list -> list.isArray() && list.valueStream().allMatch(JsonNode::isTextual),
            "a list of texts")
        .map(list -> list.valueStream().map(JsonNode::asText).toList())
        .orElse(List.of());
  }

  /** A list of any values; empty if absent. */
  public List<JsonNode> list(String name, int most) {
    List<JsonNode> list =
        typed(name, JsonNode::isArray, "a list").stream().flatMap(JsonNode::valueStream).toList();
    if (list.size() > most) {
      throw new InvalidRequestException(
          "'%s' may have %d entries, not %d".formatted(name, most, list.size()));
    }
    return list;
  }

  List<JsonNode> requiredList(String name, int most) {
    if (node(name).isEmpty()) {
      throw new InvalidRequestException(what + " needs the list '" + name + "'");
    }
    return list(name, most);
  }

  private Optional<JsonNode> typed(String name, Predicate<JsonNode> fits, String type) {
    Optional<JsonNode> value = node(name);
    if (value.isPresent() && !fits.test(value.get())) {
      throw new InvalidRequestException("'" + name + "' must be " + type);
    }
    return value;
  }

  /** Call after reading every field: a misspelt option must not pass as absent. */
  public void refuseOthers() {
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      if (!known.contains(field.getKey())) {
        throw new InvalidRequestException(
            "%s has no field '%s'; it takes %s"
                .formatted(what, field.getKey(), String.join(", ", known)));
      }
    }
  }
}
