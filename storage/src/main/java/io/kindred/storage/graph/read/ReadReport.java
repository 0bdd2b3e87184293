package io.kindred.storage.graph.read;

import java.util.List;

/** The format that a file was read as, and sentences on what was guessed or left out. */
public record ReadReport(String format, List<String> notes) {
  public ReadReport {
    notes = List.copyOf(notes);
  }
}
