package io.kindred.index.store;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Kind;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;

/** Checks and copies collections. Neither takes a lock, so both work beside any writer. */
public final class Maintenance {
  private Maintenance() {}

  /** Verifies every file of the latest commit, and then reads each item and encoder. */
  public static List<InputException> check(Path folder) throws IOException {
    try (PinnedCommit commit = PinnedCommit.latest(folder)) {
      List<InputException> damage = commit.damage();
      if (!damage.isEmpty()) {
        return List.copyOf(damage);
      }
    }
    try (Store store = new Store(folder);
        Snapshot snapshot = store.acquire()) {
      snapshot.manifest().encoders().forEach(snapshot::load);
      List<InputException> damage = new ArrayList<>();
      for (Segment segment : snapshot.segments()) {
        readItems(snapshot, segment)
            .ifPresent(reason -> damage.add(new InputException(folder.toString(), reason)));
      }
      return List.copyOf(damage);
    }
  }

  /** What is wrong with the segment's first bad item, if it has one. */
  private static Optional<String> readItems(Snapshot snapshot, Segment segment) throws IOException {
    ItemReader items = segment.items();
    for (int doc : segment.liveDocs()) {
      String id = items.id(doc).utf8ToString();
      if (!snapshot.find(id).equals(Optional.of(new Snapshot.Address(segment, doc)))) {
        return Optional.of("the id '" + id + "' does not lead to its one item");
      }
      try {
        items.details(doc);
        if (snapshot.manifest().kind() == Kind.GRAPHS) {
          items.graph(doc);
        } else {
          ModelSketch.fromBytes(items.payloadCopy(doc));
        }
      } catch (RuntimeException e) {
        return Optional.of("the item '" + id + "' cannot be read: " + e.getMessage());
      }
    }
    return Optional.empty();
  }

  /**
   * Copies the latest commit into a new or empty folder, which is a collection once it is whole.
   */
  public static void backup(Path folder, Path target) throws IOException {
    boolean fresh = !Files.exists(target);
    if (!fresh && !(Files.isDirectory(target) && Store.names(target).isEmpty())) {
      throw new InputException(
          target.toString(), "it exists and is no empty folder; name a new one");
    }
    try (PinnedCommit commit = PinnedCommit.latest(folder)) {
      commit.requireSound();
      try {
        copy(commit, target);
      } catch (IOException e) {
        IOUtils.closeWhileHandlingException(
            () ->
                IOUtils.rm(
                    target.resolve(Store.INDEX),
                    target.resolve(Store.ENCODERS),
                    fresh ? target : null));
        throw CollectionException.of(target, e);
      }
    }
  }

  private static void copy(PinnedCommit commit, Path target) throws IOException {
    List<Path> files = new ArrayList<>(commit.files().keySet());
    // The commit's own file makes the folder a collection, so it comes last.
    Collections.reverse(files);
    for (Path file : files) {
      String name = String.valueOf(file.getFileName());
      String partial = "partial-" + name;
      try (Directory directory = FSDirectory.open(target.resolve(file.getName(0)))) {
        IndexInput content = requireNonNull(commit.files().get(file)).clone();
        try (IndexOutput out = directory.createOutput(partial, IOContext.DEFAULT)) {
          out.copyBytes(content, content.length());
        }
        directory.sync(List.of(partial));
        directory.rename(partial, name);
        directory.syncMetaData();
      }
    }
    IOUtils.fsync(target, true);
  }
}
