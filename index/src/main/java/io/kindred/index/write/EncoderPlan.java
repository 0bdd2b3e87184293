package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphEncoderType;
import io.kindred.embedders.TrainingSettings;
import io.kindred.index.Kind;
import io.kindred.index.match.ExactRelevance;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;

/**
 * Decides which encoders a collection has after a run, and trains the default one when it is due.
 */
public final class EncoderPlan {
  /** With fewer graphs, the default encoder stays seeded and untrained. */
  public static final int ENOUGH_TO_TRAIN = 100;

  private static final String DEFAULT_ARCHITECTURE = "gated";

  /** An untrained encoder only fits its levels and buckets, and a write is waiting for it. */
  private static final int STAND_IN_SAMPLE = 300;

  private static final long SEED = 1;

  private final Transaction transaction;
  private final IndexJob job;
  private Manifest manifest;

  EncoderPlan(Transaction transaction, IndexJob job, Kind kind) throws IOException {
    this.transaction = transaction;
    this.job = job;
    Manifest before =
        transaction.base().map(Snapshot::manifest).orElse(new Manifest(kind, List.of(), false));
    manifest =
        new Manifest(
            kind, before.encoders(), Objects.requireNonNullElse(job.hnsw(), before.hnsw()));
    for (Path file : job.encoders()) {
      Encoder<?> encoder = EncoderStore.read(file);
      if ((encoder.input() == Graph.class) != (kind == Kind.GRAPHS)) {
        throw new InputException(file.toString(), "this encoder is not for " + kind);
      }
      String name = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
      add(name, encoder);
    }
  }

  private void add(String name, Encoder<?> encoder) throws IOException {
    manifest = manifest.with(transaction.encoders().save(name, encoder));
  }

  /** For a run that only trains: does so before the write lock is taken, so that no write waits. */
  static Optional<Encoder<Graph>> trainAhead(Store store, IndexJob job) throws IOException {
    if (job.hasContent() || !job.encoders().isEmpty() || !Store.exists(store.folder())) {
      return Optional.empty();
    }
    try (Snapshot snapshot = store.acquire()) {
      return isDue(snapshot.manifest(), snapshot.size(), job)
          ? Optional.of(fit(GraphSample.of(snapshot), snapshot.size(), job, OptionalInt.empty()))
          : Optional.empty();
    }
  }

  /** Gives a collection of graphs its default encoder, unless it has a better one. */
  void provideDefault(
      GraphSample.Sweep incoming, long incomingCount, Optional<Encoder<Graph>> trainedAhead)
      throws IOException {
    Optional<Snapshot> base = transaction.base();
    long population = incomingCount + base.map(Snapshot::size).orElse(0);
    GraphSample.Sweep all =
        graphs -> {
          if (base.isPresent()) {
            GraphSample.of(base.get()).offer(graphs);
          }
          incoming.offer(graphs);
        };
    if (isDue(manifest, population, job)) {
      add(
          EncoderEntry.DEFAULT,
          trainedAhead.isPresent()
              ? trainedAhead.get()
              : fit(all, population, job, OptionalInt.empty()));
    } else if (manifest.encoders().isEmpty()) {
      add(EncoderEntry.DEFAULT, fit(all, population, job, OptionalInt.of(0)));
    }
  }

  private static boolean isDue(Manifest manifest, long population, IndexJob job) {
    return job.train()
        && manifest.kind() == Kind.GRAPHS
        && population >= ENOUGH_TO_TRAIN
        && manifest.encoders().stream()
            .allMatch(entry -> entry.name().equals(EncoderEntry.DEFAULT) && !entry.isTrained());
  }

  private static Encoder<Graph> fit(
      GraphSample.Sweep graphs, long population, IndexJob job, OptionalInt steps)
      throws IOException {
    GraphEncoderType type = (GraphEncoderType) Encoders.named(DEFAULT_ARCHITECTURE);
    List<Graph> sample = GraphSample.draw(graphs, population, SEED);
    if (steps.isPresent() && sample.size() > STAND_IN_SAMPLE) {
      Collections.shuffle(sample, new Random(SEED));
      sample = sample.subList(0, STAND_IN_SAMPLE);
    }
    return type.train(
        sample,
        ExactRelevance.containment(),
        new TrainingSettings(steps, SEED, "auto", job.threads(), Map.of(), job.progress()));
  }

  Manifest manifest() {
    return manifest;
  }

  Map<String, Encoder<?>> load() {
    Map<String, Encoder<?>> encoders = new LinkedHashMap<>();
    manifest.encoders().forEach(e -> encoders.put(e.name(), transaction.encoders().load(e)));
    return encoders;
  }
}
