package io.kindred.storage.checkpoint;

import io.kindred.storage.Metadata;
import io.kindred.storage.text.Notes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells a user that a model was read in part, or that a file beside it could not be trusted. */
public final class UnreadWarning {
  private static final int MOST_REASONS = 3;
  private static final String NOTES = "reading_notes";

  private UnreadWarning() {}

  /** Carries the notes in a checkpoint's attributes. */
  static Metadata attribute(Notes notes) {
    return notes.toList().isEmpty() ? Metadata.EMPTY : Metadata.of(Map.of(NOTES, notes.toList()));
  }

  /** One sentence without the file's name, or nothing for a model that is whole and sound. */
  public static Optional<String> of(Checkpoint checkpoint) {
    List<?> notes =
        checkpoint.attributes().asMap().get(NOTES) instanceof List<?> all ? all : List.of();
    return Stream.concat(unread(checkpoint).stream(), notes.stream().map(Object::toString))
        .reduce((first, second) -> first + "; " + second);
  }

  private static Optional<String> unread(Checkpoint checkpoint) {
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
