package io.kindred.storage.graph.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Source;
import java.util.ArrayList;
import java.util.List;

/** Everything that reading one file gives. */
record Outcome(String format, List<GraphRecord> records, List<String> faults, List<String> notes) {
  static Outcome of(String name, String content) {
    return of(name, content, ReadOptions.DEFAULT);
  }

  static Outcome of(String name, String content, ReadOptions options) {
    return of(Source.of(name, content.getBytes(UTF_8)), options);
  }

  static Outcome of(Source source, ReadOptions options) {
    List<GraphRecord> records = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    ReadReport report =
        GraphFiles.read(
            source,
            options,
            pending -> {
              try {
                records.add(pending.parse());
              } catch (InputException e) {
                faults.add(e.getMessage());
              }
            });
    return new Outcome(report.format(), records, faults, report.notes());
  }

  /** The one record of a file without faults. */
  GraphRecord only() {
    assertEquals(List.of(), faults);
    assertEquals(1, records.size());
    return records.get(0);
  }

  String graph() {
    return only().graph().toString();
  }

  List<String> ids() {
    return records.stream().map(GraphRecord::id).toList();
  }

  /** What must not depend on how the file was saved. */
  List<Object> content() {
    assertEquals(List.of(), faults);
    return records.stream().<Object>map(r -> List.of(r.id(), r.graph(), r.metadata())).toList();
  }

  void assertNoted(String words) {
    assertTrue(notes.stream().anyMatch(note -> note.contains(words)), notes.toString());
  }

  void assertFault(String start) {
    assertEquals(1, faults.size(), faults.toString());
    assertTrue(faults.get(0).startsWith(start), faults.get(0));
  }

  /** Asserts that the file is refused as a whole, with these words. */
  static void assertRefused(Source source, String words) {
    InputException fault =
        assertThrows(InputException.class, () -> of(source, ReadOptions.DEFAULT));
    assertTrue(fault.getMessage().contains(words), fault.getMessage());
  }

  static void assertRefused(String name, String content, String words) {
    assertRefused(Source.of(name, content.getBytes(UTF_8)), words);
  }
}
