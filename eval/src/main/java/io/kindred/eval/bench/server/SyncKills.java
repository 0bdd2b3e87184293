package io.kindred.eval.bench.server;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.experiment.Experiment;
import io.kindred.index.KindredCollection;
import io.kindred.index.ListRequest;
import io.kindred.storage.KindredException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Changes a folder, kills {@code index --sync} on it, and audits the collection. */
final class SyncKills {
  private static final int FILES = 12;
  private static final int LONGEST_DELAY_MILLIS = 250;

  private final Class<?> main;
  private final Path collection;
  private final Path data;
  private final Path log;
  private final Random random;

  /** The SMILES of each id, by file. */
  private final Map<Integer, Map<String, String>> files = new HashMap<>();

  private Map<String, String> stored = Map.of();

  SyncKills(Class<?> main, Path root, Experiment.Settings settings) throws IOException {
    this.main = main;
    collection = Served.collection(root, List.of("C"), settings);
    data = Files.createDirectory(root.resolve("data"));
    log = root.resolve("log");
    random = new Random(settings.seed());
  }

  Path collection() {
    return collection;
  }

  /**
   * Repeats until a kill meets a run that has begun to write. Returns the items by which the
   * collection then differs from both the state before and the folder's.
   */
  long killOnce() throws IOException {
    long wrong = 0;
    for (int delay = LONGEST_DELAY_MILLIS; ; delay = delay / 2 + 1) {
      change();
      boolean finished = runAndKill(Duration.ofMillis(random.nextInt(delay)));
      Map<String, String> wanted = new HashMap<>();
      files.values().forEach(wanted::putAll);
      Map<String, String> found = items();
      long fromWanted = Ledger.differences(found, wanted);
      wrong += finished ? fromWanted : Math.min(fromWanted, Ledger.differences(found, stored));
      stored = found;
      if (!finished) {
        return wrong;
      }
    }
  }

  private void change() throws IOException {
    int gone = random.nextInt(FILES);
    files.remove(gone);
    Files.deleteIfExists(data.resolve(gone + ".smi"));
    for (int file : random.ints(FILES / 3, 0, FILES).toArray()) {
      Map<String, String> molecules = new HashMap<>();
      random
          .ints(30, 0, 50)
          .forEach(i -> molecules.put(file + "-" + i, Ledger.molecule(random.nextInt(1000))));
      files.put(file, molecules);
      Files.write(
          data.resolve(file + ".smi"),
          molecules.entrySet().stream()
              .map(item -> item.getValue() + " " + item.getKey())
              .toList());
    }
  }

  /** Returns whether the run ended before the kill. */
  private boolean runAndKill(Duration delay) throws IOException {
    // A run's last steps begin when it copies its first file into the index.
    File index = collection.resolve("index").toFile();
    Set<String> before = Set.of(requireNonNull(index.list()));
    try (CommandProcess sync =
        new CommandProcess(main, log, "index", collection.toString(), data.toString(), "--sync")) {
      Served.await(
          () -> !sync.isAlive() || !before.containsAll(List.of(requireNonNull(index.list()))));
      Served.pause(delay);
      if (!sync.isAlive() && !sync.hasSucceeded()) {
        throw new KindredException("a sync failed: " + Files.readString(log).strip());
      }
      return sync.hasSucceeded();
    }
  }

  private Map<String, String> items() {
    Map<String, String> found = new HashMap<>();
    try (KindredCollection opened = KindredCollection.open(collection)) {
      opened.listAll(
          ListRequest.of().filter("owner not exists").build(),
          page ->
              page.items()
                  .forEach(
                      item -> found.merge(item.id(), item.smiles().orElse(""), String::concat)));
    }
    return found;
  }
}
