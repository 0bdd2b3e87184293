package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.file;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.store.CollectionException;
import io.kindred.index.store.Store;
import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.FilterIndexOutput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
  @TempDir Path folder;

  private static Map<Path, Long> sizes(Path collection) throws IOException {
    try (Stream<Path> all = Files.walk(collection)) {
      return all.filter(file -> Files.isRegularFile(file) && !file.toString().endsWith(".lock"))
          .collect(Collectors.toMap(file -> file, file -> file.toFile().length()));
    }
  }

  @Test
  void eachDamagedFileIsNamedAndHarmsNoOther() throws IOException {
    Path home = folder.resolve("c");
    try (KindredCollection collection =
        TestCollections.ofSmiles(home, "CO a", "CN b", "CS c", "CP d", "CF e", "CI f")) {
      collection.index(file("m.smi", "CCO a").build());
    }
    // An index of the first release has each part of a segment in a file of its own.
    Path first = folder.resolve("first");
    try (KindredCollection fixture =
        KindredCollection.open(StoredFormatsTest.unpack("graphs-1", folder))) {
      fixture.backup(first);
    }
    for (Path collection : List.of(home, first)) {
      for (Path file : sizes(collection).keySet()) {
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {0, whole.length - 1}) {
          Files.write(file, Arrays.copyOf(whole, length));
          assertRefused(collection, file);
        }
        byte[] altered = whole.clone();
        altered[whole.length / 2] ^= 1;
        Files.write(file, altered);
        assertEquals(List.of(file.toString()), damaged(collection));
        if (!file.toString().contains("segments_")) {
          Files.delete(file);
          assertTrue(damaged(collection).size() == 1, file.toString());
        }
        Files.write(file, whole);
      }
      assertEquals(List.of(), damaged(collection));
    }
  }

  private static List<String> damaged(Path folder) {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      return collection.check().stream().map(InputException::place).toList();
    }
  }

  private void assertRefused(Path home, Path file) throws IOException {
    assertEquals(List.of(file.toString()), damaged(home));
    Map<Path, Long> before = sizes(home);
    try (KindredCollection collection = KindredCollection.open(home)) {
      for (Runnable use :
          List.<Runnable>of(
              collection::info,
              () -> collection.index(file("m.smi", "C z").build()),
              () -> collection.backup(folder.resolve("copy")))) {
        String message =
            assertThrows(CollectionException.class, use::run, file.toString()).getMessage();
        assertTrue(message.contains("is damaged; kindred check"), message);
      }
    }
    assertEquals(before, sizes(home));
    assertFalse(Files.exists(folder.resolve("copy")));
  }

  /** Fails every write from a chosen one on. */
  private static final class FullDisk extends FilterDirectory {
    private final AtomicLong filesLeft;

    FullDisk(Directory disk, AtomicLong filesLeft) {
      super(disk);
      this.filesLeft = filesLeft;
    }

    @Override
    public IndexOutput createOutput(String name, IOContext context) throws IOException {
      IndexOutput out = super.createOutput(name, context);
      if (filesLeft.getAndDecrement() > 0) {
        return out;
      }
      return new FilterIndexOutput(name, name, out) {
        @Override
        public void writeBytes(byte[] bytes, int offset, int length) throws IOException {
          throw new IOException("No space left on device");
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFullDiskFailsAWriteWholeWhereverItStrikes(boolean served) {
    try (KindredCollection collection = TestCollections.ofSmiles(folder, "CO m0")) {
      String[] lines = IntStream.range(1, 20).mapToObj(i -> "CO m" + i).toArray(String[]::new);
      collection.index(file("m.smi", lines).build());
    }
    AtomicLong filesLeft = new AtomicLong();
    Duration linger = served ? Duration.ofHours(1) : Duration.ZERO;
    try (KindredCollection collection =
        new KindredCollection(new Store(folder, linger, disk -> new FullDisk(disk, filesLeft)))) {
      List<Runnable> writes =
          List.of(
              () -> collection.index(file("m.smi", "CN m1", "CO new").build()),
              () -> collection.delete(List.of("m2")),
              () -> collection.reindex(file("m.smi", "CN m3").build()));
      for (Runnable write : writes) {
        List<String> before = ids(collection, contains("O"));
        int failures = 0;
        while (true) {
          filesLeft.set(failures);
          try {
            write.run();
            break;
          } catch (CollectionException e) {
            assertEquals(CollectionException.Reason.DISK_FULL, e.reason(), e.getMessage());
            assertEquals(before, ids(collection, contains("O")));
            failures += 1 + failures / 4;
          }
        }
        assertTrue(failures > 1);
        assertNotEquals(before, ids(collection, contains("O")));
        assertEquals(List.of(), collection.check());
      }
      assertEquals(20, collection.info().items());
      assertFalse(Files.exists(folder.resolve("staging")));
    }
  }
}
