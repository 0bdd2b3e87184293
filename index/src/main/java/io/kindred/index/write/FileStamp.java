package io.kindred.index.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.index.Kind;
import io.kindred.index.store.Fields;
import io.kindred.index.store.Segment;
import io.kindred.storage.Sha256;
import io.kindred.storage.checkpoint.CheckpointFiles;
import io.kindred.storage.graph.read.Input;
import io.kindred.storage.graph.read.Inputs;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.lucene.document.SortedDocValuesField;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.util.BytesRef;

/**
 * The file that an item was read from, as it was then. It is stored as {@code state items run
 * path}, once for all the items of a segment that share it.
 *
 * @param path absolute, with its links unresolved
 * @param state a hash of the sizes and times of the file and its companions, and of the options
 * @param items on the file's last item, how many it gave; else 0
 * @param run there too, if any of its records was stored from another file: a hash of the states of
 *     all the run's files; else 0
 */
record FileStamp(String path, long state, long items, long run) {
  /** Reads a segment's stamps, in rising doc order. Not thread-safe. */
  static final class Reader {
    private final SortedDocValues values;
    private final Map<Integer, FileStamp> parsed = new HashMap<>();

    Reader(Segment segment) throws IOException {
      values = DocValues.getSorted(segment.reader(), Fields.FILE);
    }

    Optional<FileStamp> of(int doc) throws IOException {
      if (!values.advanceExact(doc)) {
        return Optional.empty();
      }
      FileStamp stamp = parsed.get(values.ordValue());
      if (stamp == null) {
        String[] parts = values.lookupOrd(values.ordValue()).utf8ToString().split(" ", 4);
        stamp =
            new FileStamp(
                parts[3],
                Long.parseLong(parts[0]),
                Long.parseLong(parts[1]),
                Long.parseLong(parts[2]));
        parsed.put(values.ordValue(), stamp);
      }
      return Optional.of(stamp);
    }
  }

  static String nameOf(Path file) {
    return file.toAbsolutePath().normalize().toString();
  }

  /** The stamp of a file as it is now; empty for an upload or a pipe. */
  static Optional<FileStamp> of(Input input, Kind kind, IndexJob job) {
    Path file = input.source().path().orElse(null);
    if (file == null) {
      return Optional.empty();
    }
    List<Path> parts = new ArrayList<>(List.of(file));
    parts.addAll(
        kind == Kind.MODELS ? CheckpointFiles.dependencies(file) : Inputs.companions(file));
    Optional.ofNullable(job.metadata()).flatMap(Source::path).ifPresent(parts::add);
    List<Object> facts =
        new ArrayList<>(List.of(input.relativeName(), job.idPrefix(), job.reading().signature()));
    parts.forEach(part -> facts.add(describe(part)));
    if (job.metadata() != null && job.metadata().path().isEmpty()) {
      facts.add(UUID.randomUUID()); // A table from a pipe may differ each time.
    }
    byte[] digest = Sha256.start().digest(facts.toString().getBytes(UTF_8));
    return Optional.of(new FileStamp(nameOf(file), ByteBuffer.wrap(digest).getLong(), 0, 0));
  }

  private static String describe(Path file) {
    try {
      BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
      return nameOf(file) + " " + facts.size() + " " + facts.lastModifiedTime();
    } catch (IOException absent) {
      return "";
    }
  }

  /** Tells these files, in these states, from any others. */
  static long hashOfRun(Stream<FileStamp> files) {
    return files.mapToLong(FileStamp::state).sum() | 1;
  }

  FileStamp ofLastItem(long count, long hashOfRun) {
    return new FileStamp(path, state, count, hashOfRun);
  }

  IndexableField toField() {
    return new SortedDocValuesField(
        Fields.FILE, new BytesRef(state + " " + items + " " + run + " " + path));
  }
}
