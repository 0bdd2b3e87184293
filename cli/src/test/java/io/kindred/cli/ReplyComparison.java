package io.kindred.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** How today's reply falls short of a recorded one. It may have more fields. */
final class ReplyComparison {
  /** Measures of effort, sentences for people and opaque tokens: only their type is promised. */
  private static final Set<String> FREE =
      Set.of("tookMs", "bytes", "work", "explanation", "detail", "cause", "warnings", "cursor");

  /** Float sums differ with the processor's vector width. */
  private static final double TOLERANCE = 1e-4;

  private ReplyComparison() {}

  static List<String> changedValues(JsonNode then, JsonNode now) {
    List<String> changes = new ArrayList<>();
    compare("", then, now, changes);
    return changes;
  }

  private static void compare(String place, JsonNode then, JsonNode now, List<String> changes) {
    if (then.isObject() && now.isObject()) {
      for (var field : then.properties()) {
        String name = field.getKey();
        // A total that is not exact tells how far the search went.
        if (FREE.contains(name)
            || isCorrected(then, name)
            || !field.getValue().path("exact").asBoolean(true)) {
          lostFields(field.getValue(), now.path(name))
              .forEach(lost -> changes.add(place + "." + name + lost));
        } else {
          compare(place + "." + name, field.getValue(), now.path(name), changes);
        }
      }
    } else if (then.isArray() && now.isArray() && then.size() == now.size()) {
      for (int i = 0; i < then.size(); i++) {
        compare(place + "[" + i + "]", then.get(i), now.get(i), changes);
      }
    } else if (!then.equals(now) && !close(then, now)) {
      changes.add(place + " was " + then + ", and is " + (now.isMissingNode() ? "gone" : now));
    }
  }

  /**
   * The release scored all close relatives about 0.98. Their order and their verdicts still hold.
   */
  private static boolean isCorrected(JsonNode holder, String name) {
    return holder.path("verdict").asText().equals("related")
        && (name.equals("score") || name.equals("distance"));
  }

  private static boolean close(JsonNode then, JsonNode now) {
    return then.isNumber()
        && now.isNumber()
        && (then.isFloatingPointNumber() || now.isFloatingPointNumber())
        && Math.abs(then.asDouble() - now.asDouble())
            <= TOLERANCE * Math.max(1, Math.abs(then.asDouble()));
  }

  static List<String> lostFields(JsonNode then, JsonNode now) {
    Set<String> lost = fields("", then);
    lost.removeAll(fields("", now));
    return lost.stream().map(field -> field + " is gone").toList();
  }

  private static Set<String> fields(String place, JsonNode value) {
    Set<String> fields = new TreeSet<>();
    fields.add(place + " (" + value.getNodeType().name().toLowerCase(Locale.ROOT) + ")");
    value.forEachEntry((name, field) -> fields.addAll(fields(place + "." + name, field)));
    if (value.isArray()) {
      value.forEach(element -> fields.addAll(fields(place + "[]", element)));
    }
    return fields;
  }
}
