package io.kindred.index.write;

import io.kindred.storage.graph.read.PendingRecord;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;

/**
 * An item that is ready to store but for its final id.
 *
 * @param fingerprint a hash of all that the record says, to tell a repeat from a namesake
 * @param warnings what was not read of it, and why an encoder did not take it
 * @param file empty unless it was read from a path
 */
record Draft(
    String id,
    String place,
    long fingerprint,
    List<IndexableField> fields,
    List<String> warnings,
    Optional<FileStamp> file) {
  /**
   * The same, told apart from records that are {@link PendingRecord#spelling spelled} otherwise.
   */
  Draft spelled(int spelling) {
    return new Draft(id, place, fingerprint + spelling, fields, warnings, file);
  }

  Draft from(Optional<FileStamp> source) {
    return new Draft(id, place, fingerprint, fields, warnings, source);
  }

  /** The same with further warnings. */
  Draft warning(List<String> more) {
    List<String> all = Stream.concat(more.stream(), warnings.stream()).toList();
    return new Draft(id, place, fingerprint, fields, all, file);
  }

  Draft warning(String warning) {
    return warning(List.of(warning));
  }

  /** The bytes of a field that every item has. */
  BytesRef stored(String name) {
    return fields.stream()
        .filter(field -> field.name().equals(name))
        .findFirst()
        .orElseThrow()
        .binaryValue();
  }
}
