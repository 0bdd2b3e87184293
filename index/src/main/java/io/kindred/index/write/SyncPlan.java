package io.kindred.index.write;

import static java.util.Objects.requireNonNull;

import io.kindred.index.Kind;
import io.kindred.index.store.Commit;
import io.kindred.index.store.ItemReader;
import io.kindred.index.store.Segment;
import io.kindred.index.store.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Compares the files that a run is given with those that stored items came from: which need not be
 * read again, and whose items must go. Only the thread that leads the run uses it.
 */
final class SyncPlan {
  private final List<Path> roots;

  /** For each path below the roots, its items by the state of the file that gave them. */
  private final Map<String, Map<FileStamp, Long>> stored = new HashMap<>();

  private final Set<String> unchanged = new HashSet<>();
  private final Set<String> read = new HashSet<>();
  private long untraced;

  SyncPlan(IndexJob job, @Nullable Snapshot snapshot, List<FileStamp> files) throws IOException {
    roots = job.paths().stream().map(path -> Path.of(FileStamp.nameOf(path))).toList();
    for (Segment segment : snapshot == null ? List.<Segment>of() : snapshot.segments()) {
      Stamps stamps = new Stamps(segment, requireNonNull(snapshot));
      Map<FileStamp, Long> counts = new HashMap<>();
      for (int doc : segment.liveDocs()) {
        stamps
            .of(doc)
            .ifPresentOrElse(stamp -> counts.merge(stamp, 1L, Long::sum), () -> untraced++);
      }
      counts.forEach(this::note);
    }
    // A file whose record another stood for would lose it with that other, so then all must hold.
    long run = FileStamp.hashOfRun(files.stream());
    boolean allHold = files.stream().allMatch(file -> isStoredWhole(file, run));
    files.stream()
        .filter(file -> allHold || isStoredWhole(file, 0))
        .forEach(file -> unchanged.add(file.path()));
  }

  private void note(FileStamp stamp, long items) {
    if (isBelowRoots(stamp.path())) {
      stored.computeIfAbsent(stamp.path(), path -> new HashMap<>()).merge(stamp, items, Long::sum);
    }
  }

  private boolean isBelowRoots(String path) {
    try {
      return roots.stream().anyMatch(Path.of(path)::startsWith);
    } catch (InvalidPathException ofAnotherSystem) {
      return false;
    }
  }

  /** A model that was stored without a stamp still knows its path. */
  private static final class Stamps {
    private final FileStamp.Reader stamps;
    private final @Nullable ItemReader models;

    Stamps(Segment segment, Snapshot snapshot) throws IOException {
      stamps = new FileStamp.Reader(segment);
      models = snapshot.manifest().kind() == Kind.MODELS ? segment.items() : null;
    }

    Optional<FileStamp> of(int doc) throws IOException {
      Optional<FileStamp> stamp = stamps.of(doc);
      return stamp.isPresent() || models == null
          ? stamp
          : Optional.of(models.details(doc).origin())
              .filter(path -> !path.isEmpty())
              .map(path -> new FileStamp(path, 0, 0, 0));
    }
  }

  /** Whether the file is as it was, and every item that it gave is still there. */
  private boolean isStoredWhole(FileStamp now, long run) {
    Map<FileStamp, Long> stamps = stored.getOrDefault(now.path(), Map.of());
    long items = stamps.values().stream().mapToLong(Long::longValue).sum();
    return stamps.keySet().stream().allMatch(then -> then.state() == now.state())
        && stamps.keySet().stream()
            .anyMatch(last -> last.items() == items && (last.run() == 0 || last.run() == run));
  }

  boolean skips(FileStamp file) {
    return unchanged.contains(file.path());
  }

  long unchangedFiles() {
    return unchanged.size();
  }

  /** Notes that the file was read to its end, and gave an item. */
  void wasRead(FileStamp file) {
    read.add(file.path());
  }

  KeptItems keptIn(@Nullable Snapshot base) {
    return new KeptItems(base, unchanged);
  }

  /** Deletes the items of files that are gone or were read again, and counts those not renewed. */
  long deleteStale(Commit commit, RunIds renewed, RunLog log) throws IOException {
    Set<String> stale = stalePaths(log);
    Snapshot before = commit.before().orElse(null);
    long deleted = 0;
    for (Segment segment :
        before == null || stale.isEmpty() ? List.<Segment>of() : before.segments()) {
      Stamps stamps = new Stamps(segment, requireNonNull(before));
      ItemReader items = segment.items();
      for (int doc : segment.liveDocs()) {
        if (stamps.of(doc).filter(stamp -> stale.contains(stamp.path())).isPresent()) {
          String id = items.id(doc).utf8ToString();
          if (!renewed.contains(id)) {
            commit.delete(id);
            deleted++;
          }
        }
      }
    }
    if (untraced > log.replaced) {
      log.note(
          "some items name no file, as they came over HTTP, from a pipe or from release 0.1.0;"
              + " sync replaces these by id, and never deletes them");
    }
    return deleted;
  }

  /** A file that is there but unreadable may be half copied, so its items stay. */
  private Set<String> stalePaths(RunLog log) {
    Set<String> stale = new HashSet<>();
    for (String path : new TreeSet<>(stored.keySet())) {
      if (read.contains(path) || Files.notExists(Path.of(path))) {
        stale.add(path);
      } else if (!unchanged.contains(path)) {
        log.note(path + ": it is there but was not read whole, so its earlier items are kept");
      }
    }
    return stale;
  }
}
