package io.kindred.storage.checkpoint;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Tells a user that a model was read in part. */
public final class UnreadWarning {
  private static final int MOST_REASONS = 3;

  private UnreadWarning() {}

  /** One sentence without the file's name, or nothing for a model that is whole. */
  public static Optional<String> of(Checkpoint checkpoint) {
    if (checkpoint.unread().isEmpty()) {
      return Optional.empty();
    }
    Map<String, List<String>> namesByReason = new LinkedHashMap<>();
    for (Checkpoint.Unread part : checkpoint.unread()) {
      namesByReason.computeIfAbsent(part.reason(), reason -> new ArrayList<>()).add(part.name());
    }
    String reasons =
        namesByReason.entrySet().stream()
            .limit(MOST_REASONS)
            .map(group -> some(group.getValue()) + " (" + group.getKey() + ")")
            .collect(Collectors.joining(", "));
    return Optional.of(
        "read in part, without "
            + reasons
            + (namesByReason.size() > MOST_REASONS ? ", and others" : ""));
  }

  private static String some(List<String> names) {
    return "'"
        + names.get(0)
        + "'"
        + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "");
  }
}
