package io.kindred.index;

import static io.kindred.index.TestCollections.contains;
import static io.kindred.index.TestCollections.file;
import static io.kindred.index.TestCollections.ids;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.store.Store;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConcurrentWritesTest {
  @TempDir Path folder;

  private static IndexRequest.Builder retraining(long seed) {
    return IndexRequest.of().retrain(TrainingRequest.of().steps(0).seed(seed).build());
  }

  /** Runs the action once, when the stage is first reported. */
  private static Progress during(String wanted, Runnable action) {
    AtomicBoolean done = new AtomicBoolean();
    return (stage, count, total) -> {
      if (stage.equals(wanted) && !done.getAndSet(true)) {
        action.run();
      }
    };
  }

  private static void assertAllEmbeddedAlike(KindredCollection collection) {
    for (String id : ids(collection, contains("*"))) {
      SearchRequest.Builder same = SearchRequest.of(Query.id(id)).maxDistance(0);
      assertTrue(ids(collection, same).contains(id), id + " has another encoder's codes");
    }
  }

  @Test
  void searchesAndWritesGoOnDuringAReindex() {
    try (KindredCollection collection =
        TestCollections.ofSmiles(folder, "CO kept", "CN gone", "CS changed", "CC last")) {
      SearchRequest.Builder similar = SearchRequest.of(Query.smiles("CCO")).k(1);
      String cursor = collection.search(similar.build()).cursor().orElseThrow();
      Runnable meanwhile =
          () -> {
            collection.index(file("m.smi", "CP changed", "CCCl new").build());
            collection.delete(List.of("gone"));
            assertEquals(1, collection.search(similar.cursor(cursor).build()).hits().size());
          };
      IndexSummary summary =
          collection.reindex(
              retraining(7).progress(during("embedding stored items", meanwhile)).build());
      assertEquals(4, summary.items());
      assertEquals(List.of("changed", "kept", "last", "new"), ids(collection, contains("C")));
      assertEquals(List.of("changed"), ids(collection, contains("P")));
      assertAllEmbeddedAlike(collection);
      assertEquals(List.of(), collection.check());
      String refusal =
          assertThrows(InvalidRequestException.class, () -> collection.search(similar.build()))
              .getMessage();
      assertTrue(refusal.contains("encoders have changed"), refusal);
    }
  }

  @Test
  void aWriteThatAReindexOvertakesIsDraftedAgain() {
    try (KindredCollection collection = TestCollections.ofSmiles(folder, "CO a", "CCN b")) {
      List<InputException> heard = new ArrayList<>();
      Progress overtake = during("committing", () -> collection.reindex(retraining(7).build()));
      IndexSummary summary =
          collection.index(
              file("m.smi", "CCS c", "C1 bad").progress(overtake).onRejected(heard::add).build());
      assertEquals(
          List.of(1L, 1L, 3L), List.of(summary.added(), summary.rejected(), summary.items()));
      assertEquals(1, heard.size());
      assertAllEmbeddedAlike(collection);
    }
  }

  @Test
  void aSmallWriteDoesNotWaitForALargeOne() {
    try (KindredCollection collection = TestCollections.ofSmiles(folder, "O a")) {
      String[] lines = IntStream.range(0, 1001).mapToObj(i -> "C m" + i).toArray(String[]::new);
      Progress meanwhile =
          during("indexing", () -> collection.index(file("m.smi", "N m5", "N other").build()));
      IndexSummary summary = collection.index(file("m.smi", lines).progress(meanwhile).build());
      assertEquals(
          List.of(1000L, 1L, 1003L), List.of(summary.added(), summary.replaced(), summary.items()));
      assertEquals(List.of("other"), ids(collection, contains("N")));
    }
  }

  @Test
  void writesThatArriveDuringACommitShareTheNext() throws Exception {
    TestCollections.ofSmiles(folder, "O a").close();
    int writers = 8;
    List<Thread> threads = new ArrayList<>();
    AtomicInteger commits = new AtomicInteger();
    CountDownLatch committing = new CountDownLatch(1);
    CompletableFuture<Boolean> allWait = new CompletableFuture<>();
    UnaryOperator<Directory> slowDisk =
        disk ->
            new FilterDirectory(disk) {
              @Override
              public void rename(String from, String to) throws IOException {
                commits.incrementAndGet();
                committing.countDown();
                allWait.join();
                super.rename(from, to);
              }
            };
    try (KindredCollection collection =
        new KindredCollection(new Store(folder, Duration.ofHours(1), slowDisk))) {
      AtomicLong added = new AtomicLong();
      for (int i = 0; i < writers; i++) {
        IndexRequest write = file("m.smi", "C own" + i, "C".repeat(2 + i) + " shared").build();
        Thread thread = new Thread(() -> added.addAndGet(collection.index(write).added()));
        threads.add(thread);
        thread.start();
        committing.await();
        while (Arrays.stream(thread.getStackTrace())
            .noneMatch(at -> at.getMethodName().matches("awaitUninterruptibly|rename"))) {
          Thread.sleep(5);
        }
      }
      assertEquals(List.of(), ids(collection, contains("C")));
      allWait.complete(true);
      for (Thread thread : threads) {
        thread.join();
      }
      assertEquals(2, commits.get());
      assertEquals(writers + 1, added.get());
      assertEquals(
          Optional.of("C".repeat(1 + writers)), collection.get("shared").orElseThrow().smiles());
      assertEquals(writers + 2, collection.info().items());
    }
  }

  @Test
  void anotherWriterIsToldOfABusyServerAndFollowsAnIdleOne() {
    TestCollections.ofSmiles(folder, "O a").close();
    try (KindredCollection served = Internals.openForServing(folder);
        KindredCollection other = KindredCollection.open(folder)) {
      List<String> refusals = new ArrayList<>();
      Runnable second =
          () ->
              refusals.add(
                  assertThrows(KindredException.class, () -> other.delete(List.of("a")))
                      .getMessage());
      served.index(file("m.smi", "C b").progress(during("indexing", second)).build());
      assertTrue(refusals.get(0).contains("another process, a server"), refusals.toString());
      assertEquals(List.of("a", "b"), other.delete(List.of("a", "b")));
      assertEquals(1, served.index(file("m.smi", "C b").build()).items());
    }
  }

  @Test
  void backupsOfALiveCollectionAreWholeCommits() throws Exception {
    TestCollections.ofSmiles(folder.resolve("live"), "C a0", "C b0").close();
    try (KindredCollection live = Internals.openForServing(folder.resolve("live"))) {
      CompletableFuture<?> writing =
          CompletableFuture.runAsync(
              () ->
                  IntStream.range(1, 25)
                      .forEach(i -> live.index(file("m.smi", "C a" + i, "C b" + i).build())));
      int copies = 0;
      do {
        long acknowledged = live.info().items();
        Path target = folder.resolve("copy" + copies++);
        live.backup(target);
        try (KindredCollection copy = KindredCollection.open(target)) {
          assertEquals(List.of(), copy.check());
          assertTrue(copy.info().items() >= acknowledged && copy.info().items() % 2 == 0);
        }
      } while (!writing.isDone() && copies < 10);
      writing.get();
      assertThrows(InputException.class, () -> live.backup(folder.resolve("copy0")));
    }
  }
}
