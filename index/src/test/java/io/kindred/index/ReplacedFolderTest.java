package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.file;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.concurrent.Deadline;
import io.kindred.index.store.Store;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An operator moves, deletes or overwrites the folder of a collection that is open. */
class ReplacedFolderTest {
  @TempDir Path root;

  private enum Move {
    RENAME,
    DELETE_AND_COPY,
    TURN_LINK,
    OVERWRITE_BUT_LOCKS
  }

  private Path make(String name, long seed, String... molecules) {
    Path folder = root.resolve(name);
    try (KindredCollection collection = TestCollections.ofSmiles(folder, molecules)) {
      collection.reindex(
          IndexRequest.of().retrain(TrainingRequest.of().steps(0).seed(seed).build()).build());
    }
    return folder;
  }

  private static KindredCollection served(Path folder) {
    return new KindredCollection(new Store(folder, Duration.ofHours(1), UnaryOperator.identity()));
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder.toRealPath())) {
      return all.filter(file -> Files.isRegularFile(file) && !file.toString().endsWith(".lock"))
          .map(folder.toRealPath()::relativize)
          .sorted()
          .toList();
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    for (Path file : files(from)) {
      Files.createDirectories(to.resolve(file).getParent());
      Files.copy(from.resolve(file), to.resolve(file));
    }
  }

  private void replace(Path link, Path fresh, Move move) throws IOException {
    Path folder = link.toRealPath();
    switch (move) {
      case RENAME -> {
        Files.move(folder, root.resolve("aside"));
        Files.move(fresh, folder);
      }
      case DELETE_AND_COPY -> {
        IOUtils.rm(folder);
        copy(fresh, folder);
      }
      case TURN_LINK -> {
        Files.delete(link);
        Files.createSymbolicLink(link, fresh);
      }
      case OVERWRITE_BUT_LOCKS -> {
        for (Path file : files(folder)) {
          Files.delete(folder.resolve(file));
        }
        copy(fresh, folder);
      }
    }
  }

  private static List<String> everything(KindredCollection collection) {
    return ids(collection, contains("*")).stream().sorted().toList();
  }

  @ParameterizedTest
  @EnumSource
  void theNextWriteGoesToTheNewCollection(Move move) throws IOException {
    Path link = Files.createSymbolicLink(root.resolve("c"), make("old", 1, "CO old"));
    Path fresh = make("fresh", 2, "CN new");
    try (KindredCollection collection = served(link)) {
      collection.index(file("m.smi", "CS early").build());
      replace(link, fresh, move);
      collection.index(file("m.smi", "CP late").build());
      assertEquals(List.of("late", "new"), everything(collection));
    }
    try (KindredCollection again = KindredCollection.open(link)) {
      assertEquals(List.of(), again.check());
      assertEquals(List.of("late", "new"), everything(again));
    }
  }

  /** The two have made as many commits, so Lucene takes the one for the other. */
  @Test
  void aReaderFollowsTheFolder() throws IOException {
    Path folder = make("old", 1, "CO old");
    Path fresh = make("fresh", 2, "CN new");
    try (KindredCollection collection = served(folder)) {
      assertEquals(List.of("old"), everything(collection));
      replace(folder, fresh, Move.RENAME);
      Deadline patience = Deadline.after(Duration.ofMinutes(1));
      while (!everything(collection).equals(List.of("new"))) {
        assertFalse(patience.hasPassed(), "it still gives the old hits");
        LockSupport.parkNanos(50_000_000);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWriteUnderWayLeavesTheNewCollectionAlone(Move move) throws IOException {
    Path link = Files.createSymbolicLink(root.resolve("c"), make("old", 1, "CO old"));
    Path fresh = make("fresh", 2, "CN new");
    List<Path> expected = files(fresh);
    AtomicBoolean replaced = new AtomicBoolean();
    Progress replacing =
        (stage, done, total) -> {
          if (stage.equals("committing") && !replaced.getAndSet(true)) {
            assertDoesNotThrow(() -> replace(link, fresh, move));
          }
        };
    try (KindredCollection collection = served(link)) {
      IndexRequest reindex = IndexRequest.of().train(false).progress(replacing).build();
      KindredException refusal =
          assertThrows(KindredException.class, () -> collection.reindex(reindex));
      assertTrue(refusal.getMessage().contains("moved or replaced"), refusal.getMessage());
    }
    assertEquals(expected, files(link));
  }

  @Test
  void aDeletedCollectionIsNotMadeAgainNorItsSuccessorDiscarded() throws IOException {
    Path folder = make("c", 1, "CO old");
    Path unfinished = folder.resolve("index/_0.cfs");
    try (KindredCollection collection = served(folder)) {
      collection.index(file("m.smi", "CS early").build());
      IOUtils.rm(folder);
      Files.createDirectories(unfinished.getParent());
      Files.writeString(unfinished, "of a first run that has not committed yet");
      KindredException refusal =
          assertThrows(
              KindredException.class, () -> collection.index(file("m.smi", "CP late").build()));
      assertTrue(refusal.getMessage().contains("moved or deleted"), refusal.getMessage());
    }
    assertEquals(List.of(folder.relativize(unfinished)), files(folder));
  }

  @Test
  void droppingLeavesTheFilesOfOthers() throws IOException {
    Path folder = make("c", 1, "CO old");
    List<Path> foreign =
        Stream.of("encoders/mine.kenc", "index/notes.txt", "staging/plan.md")
            .map(Path::of)
            .toList();
    for (Path file : foreign) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.writeString(folder.resolve(file), "mine");
    }
    Store.destroy(folder);
    assertEquals(foreign, files(folder));
  }
}
