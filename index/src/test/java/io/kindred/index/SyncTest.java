package io.kindred.index;

import static io.kindred.index.TestCollections.file;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.storage.InputException;
import io.kindred.storage.TestSeed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(TestSeed.class)
class SyncTest {
  @TempDir Path root;
  private Path data;
  private KindredCollection collection;
  private long clock;

  @BeforeEach
  void open() throws IOException {
    data = Files.createDirectory(root.resolve("data"));
    collection = KindredCollection.openOrCreate(root.resolve("c"));
  }

  @AfterEach
  void close() {
    collection.close();
  }

  private void write(String name, String... lines) throws IOException {
    Files.write(data.resolve(name), List.of(lines));
    Files.setLastModifiedTime(data.resolve(name), FileTime.fromMillis(1000 * ++clock));
  }

  private IndexRequest.Builder request() {
    return IndexRequest.of(data).train(false).sync(true);
  }

  private IndexSummary sync() {
    return collection.index(request().build());
  }

  private List<String> items() {
    return collection.list(ListRequest.of().limit(1000).build()).items().stream()
        .map(item -> item.id() + " " + item.smiles().orElse(""))
        .toList();
  }

  @Test
  void itFollowsTheFolderAndLeavesOtherItemsAlone() throws IOException {
    write("a.smi", "CO a1", "CN a2");
    write("b.smi", "CS b1");
    write("c.smi", "CP c1");
    Path beside = Files.writeString(root.resolve("data2.smi"), "CF beside");
    collection.index(IndexRequest.of(data, beside).build());
    collection.index(file("upload.smi", "CI uploaded").build());
    collection.updateMetadata(Map.of("c1", Map.of("checked", true)));
    collection.reindex(IndexRequest.of().train(false).build());

    write("a.smi", "CCO a1", "CCl a3");
    Files.delete(data.resolve("b.smi"));
    Files.delete(beside);
    IndexSummary summary = sync();
    assertEquals(List.of("a1 CCO", "a3 CCl", "beside CF", "c1 CP", "uploaded CI"), items());
    assertEquals(
        List.of(1L, 1L, 2L, 1L, 5L),
        List.of(
            summary.added(),
            summary.replaced(),
            summary.deleted(),
            summary.unchanged(),
            summary.items()));
    assertEquals(Map.of("checked", true), collection.get("c1").orElseThrow().metadata().asMap());
    assertEquals(2, sync().unchanged());
  }

  @Test
  void anUnchangedFileIsNotReadUnlessTheOptionsChange() throws IOException {
    write("a.smi", "CO a");
    sync();
    clock--;
    write("a.smi", "CN a");
    sync();
    assertEquals(List.of("a CO"), items());
    collection.index(request().idPrefix("x/").build());
    assertEquals(List.of("x/a CN"), items());
  }

  @Test
  void repeatsAndRejectionsCostNoSecondReading() throws IOException {
    write("a.smi", "CO a", "CO a", "CN a", "C( bad", "CN a");
    write("b.smi", "CO a", "CS b");
    sync();
    assertEquals(2, sync().unchanged());
    collection.delete(List.of("b"));
    assertEquals(1, sync().unchanged());
    Files.delete(data.resolve("a.smi"));
    assertEquals(0, sync().unchanged());
    assertEquals(List.of("a CO", "b CS"), items());
  }

  @Test
  void aFileThatCannotBeReadKeepsItsItemsAndAnEmptyFolderIsRefused() throws IOException {
    write("a.smi", "CO a");
    write("b.smi", "CN b");
    sync();
    Files.write(data.resolve("b.smi"), new byte[] {0x1f, (byte) 0x8b, 8, 0});
    assertTrue(sync().warnings().toString().contains("its earlier items are kept"));
    IOUtils.rm(data.resolve("a.smi"), data.resolve("b.smi"));
    assertThrows(InputException.class, this::sync);
    assertEquals(List.of("a CO", "b CN"), items());
  }

  /** Ids repeat within and across files, so that which namesake gets the plain id may differ. */
  @Test
  void afterAnyChangesItHoldsEachDistinctRecordOfTheFolderOnce() throws IOException {
    Random random = TestSeed.random();
    Map<String, List<String>> files = new TreeMap<>();
    write("fixed.smi", "CBr fixed");
    for (int round = 0; round < 20; round++) {
      String name = random.nextInt(4) + ".smi";
      if (random.nextInt(4) == 0) {
        files.remove(name);
        Files.deleteIfExists(data.resolve(name));
      } else {
        files.put(
            name,
            Stream.generate(() -> "C" + "NOS".charAt(random.nextInt(3)) + " m" + random.nextInt(3))
                .limit(1 + random.nextInt(3))
                .toList());
        write(name, files.get(name).toArray(String[]::new));
      }
      sync();
      assertEquals(
          Stream.concat(Stream.of("CBr fixed"), files.values().stream().flatMap(List::stream))
              .map(line -> line.replaceFirst("(.*) (.*)", "$2 $1"))
              .distinct()
              .sorted()
              .toList(),
          items().stream().map(item -> item.replaceFirst("#\\d+", "")).sorted().toList(),
          "round " + round + ": " + files);
    }
  }
}
