package io.kindred.index.write;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.Task;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.nnformer.OnnxEncoder;
import io.kindred.embedders.tokens.TokenEncoderType;
import io.kindred.embedders.train.TrainingMonitor;
import io.kindred.index.Kind;
import io.kindred.index.dump.Dump;
import io.kindred.index.store.EncoderEntry;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.store.Manifest;
import io.kindred.index.store.Snapshot;
import io.kindred.index.store.Store;
import io.kindred.index.store.Transaction;
import io.kindred.index.train.GraphSample;
import io.kindred.index.train.Training;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.util.Collections;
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

  /** An untrained encoder only fits its levels and buckets, and a write is waiting for it. */
  private static final int STAND_IN_SAMPLE = 300;

  private static final long SEED = 1;

  private final Transaction transaction;
  private final IndexJob job;
  private Manifest manifest;

  EncoderPlan(Transaction transaction, IndexJob job, Kind kind, Map<String, Encoder<?>> trained)
      throws IOException {
    this(transaction, job, kind, trained, Optional.empty());
  }

  /** With the settings of a dump in place of those of a collection that has no items. */
  EncoderPlan(
      Transaction transaction,
      IndexJob job,
      Kind kind,
      Map<String, Encoder<?>> trained,
      Optional<Dump.Settings> restored)
      throws IOException {
    this.transaction = transaction;
    this.job = job;
    Manifest before = transaction.base().map(Snapshot::manifest).orElse(Manifest.empty(kind));
    before = restored.map(settings -> settings.manifest().upgraded()).orElse(before);
    RunInputs.requireKind(before.kind(), kind);
    manifest =
        (job.rebuild() ? before.upgraded() : before)
            .withReading(job.reading())
            .withHnsw(Objects.requireNonNullElse(job.hnsw(), before.hnsw()))
            .withTanimoto(Objects.requireNonNullElse(job.tanimoto(), before.tanimoto()))
            .withInchiKeys(Objects.requireNonNullElse(job.inchiKeys(), before.inchiKeys()));
    for (var entry : restored.map(Dump.Settings::encoders).orElse(Map.of()).entrySet()) {
      add(entry.getKey(), entry.getValue());
    }
    for (Map.Entry<String, Encoder<?>> entry : trained.entrySet()) {
      // Another run may have brought a better encoder while this one was training.
      if (job.rebuild() || isDue(manifest, ENOUGH_TO_TRAIN, job)) {
        add(entry.getKey(), entry.getValue());
      }
    }
    for (Source file : job.encoders()) {
      Encoder<?> encoder = EncoderStore.read(file);
      if (kind == Kind.GRAPHS && encoder.input() != Graph.class) {
        throw new InputException(file.toString(), "this encoder is not for " + kind);
      }
      String name = file.fileName().replaceFirst("(?<=.)\\.[^.]*$", "");
      add(name, encoder);
    }
  }

  private void add(String name, Encoder<?> encoder) throws IOException {
    manifest = manifest.with(transaction.encoders().save(name, encoder));
  }

  /** Trains on the stored items before the write lock is taken, so that no write waits. */
  static Map<String, Encoder<?>> trainAhead(Store store, IndexJob job, RunLog log)
      throws IOException {
    if (!job.train() || !job.encoders().isEmpty() || !Store.exists(store.folder())) {
      return Map.of();
    }
    try (Snapshot snapshot = store.acquire()) {
      boolean due = !job.hasContent() && isDue(snapshot.manifest(), snapshot.size(), job);
      return job.rebuild() || due ? retrain(snapshot, job, log) : Map.of();
    }
  }

  /** Returns the encoder under its name, or nothing if there is none to train. */
  private static Map<String, Encoder<?>> retrain(Snapshot items, IndexJob job, RunLog log)
      throws IOException {
    TrainingSettings asked = job.retraining().settings();
    TrainingSettings settings =
        new TrainingSettings(
            asked.steps(),
            asked.seed(),
            job.backend(),
            job.threads(),
            asked.options(),
            job.progress());
    if (job.retraining().namesAnEncoder()) {
      Training training = Training.onStoredItems(job.retraining().with(settings, log::warn), items);
      return Map.of(training.name(), training.run(TrainingMonitor.NONE));
    } else if (items.manifest().encoders().stream().noneMatch(EncoderPlan::isDefault)) {
      return Map.of();
    }
    boolean tooFew = settings.steps().isEmpty() && items.size() < ENOUGH_TO_TRAIN;
    return Map.of(
        EncoderEntry.DEFAULT,
        fit(GraphSample.of(items), items.size(), tooFew ? settings.withSteps(0) : settings));
  }

  /** Whether the run only adds items, and leaves the collection's encoders as they are. */
  static boolean keeps(Snapshot base, IndexJob job, RunInputs incoming) {
    Manifest manifest = base.manifest();
    return job.hasContent()
        && !job.rebuild()
        && job.encoders().isEmpty()
        && manifest.kind() == incoming.kind()
        && manifest.equals(manifest.withReading(job.reading()))
        && Objects.requireNonNullElse(job.hnsw(), manifest.hnsw()) == manifest.hnsw()
        && Objects.requireNonNullElse(job.tanimoto(), manifest.tanimoto()) == manifest.tanimoto()
        && Objects.requireNonNullElse(job.inchiKeys(), manifest.inchiKeys()) == manifest.inchiKeys()
        && !isDue(manifest, base.size() + incoming.count(), job)
        && !(manifest.readsNoGraphs() && incoming.hasOperations());
  }

  /** Whether this is the encoder that a collection trains for itself. */
  static boolean isDefault(EncoderEntry entry) {
    return entry.name().equals(EncoderEntry.DEFAULT)
        && (entry.task().equals(Task.SIMILAR) || entry.isFormerDefault());
  }

  /** Gives a collection of graphs its default encoder, unless it has a better one. */
  void provideDefault(GraphSample.Sweep incoming, long incomingCount) throws IOException {
    Optional<Snapshot> base = transaction.base();
    long population = incomingCount + base.map(Snapshot::size).orElse(0);
    GraphSample.Sweep all =
        graphs -> {
          if (base.isPresent()) {
            GraphSample.of(base.get()).offer(graphs);
          }
          incoming.offer(graphs);
        };
    TrainingSettings settings =
        new TrainingSettings(
            OptionalInt.empty(), SEED, job.backend(), job.threads(), Map.of(), job.progress());
    if (job.hasContent() && isDue(manifest, population, job)) {
      add(EncoderEntry.DEFAULT, fit(all, population, settings));
    } else if (manifest.encoders().isEmpty()) {
      add(EncoderEntry.DEFAULT, fit(all, population, settings.withSteps(0)));
    }
  }

  /** Gives a collection of models an encoder of operation graphs, as it is to hold some. */
  void provideForOperations() throws IOException {
    if (manifest.readsNoGraphs()) {
      add(EncoderEntry.ARCHITECTURE, OnnxEncoder.seeded());
    }
  }

  private static boolean isDue(Manifest manifest, long population, IndexJob job) {
    return job.train()
        && manifest.kind() == Kind.GRAPHS
        && population >= ENOUGH_TO_TRAIN
        && manifest.encoders().stream()
            .allMatch(entry -> entry.name().equals(EncoderEntry.DEFAULT) && !entry.isTrained());
  }

  static Encoder<Graph> fit(GraphSample.Sweep graphs, long population, TrainingSettings settings)
      throws IOException {
    List<Graph> sample = GraphSample.draw(graphs, population, settings.seed());
    if (settings.steps().orElse(1) == 0 && sample.size() > STAND_IN_SAMPLE) {
      Collections.shuffle(sample, new Random(SEED));
      sample = sample.subList(0, STAND_IN_SAMPLE);
    }
    return new TokenEncoderType().train(sample, settings);
  }

  /** Notes that the collection is to hold sketches of any age. */
  void admitEarlierSketches() {
    manifest = manifest.withEarlierSketches(true);
  }

  Manifest manifest() {
    return manifest;
  }
}
