package io.kindred.eval.experiment.lineage;

import io.kindred.embedders.lineage.disguise.ClusterTask;
import io.kindred.embedders.lineage.disguise.Disguises;
import io.kindred.embedders.lineage.disguise.MlpTrainer;
import io.kindred.embedders.lineage.disguise.Network;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * Hides fine-tunes among models that were trained apart but on one task, which is the hard case:
 * such strangers learn the same features.
 */
public final class DisguiseExperiment implements Experiment {
  private static final MlpTrainer TRAINER = new MlpTrainer(32, 64, 64, 10);
  private static final int STEPS = 200;

  /** Its queries descend from so many models, from the first on. */
  private record Condition(String name, double cosine, boolean disguised, int first, int queries) {}

  /** Every model is disguised once. The last shows what the baselines do when nothing is hidden. */
  private static final List<Condition> CONDITIONS =
      List.of(
          new Condition("disguised, 0.98", 0.98, true, 0, 1000),
          new Condition("disguised, 0.85", 0.85, true, 1000, 1000),
          new Condition("plain, 0.85", 0.85, false, 0, 40));

  private record Corpus(List<Network> models, ModelIndex index, Baselines baselines) {}

  @Override
  public String name() {
    return "lineage-disguise";
  }

  @Override
  public String description() {
    return "Finds the parents of permuted and rescaled fine-tunes among 2,000 trained models";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Random random = new Random(settings.seed());
    ClusterTask task = TRAINER.newTask(random);
    Path folder = Files.createDirectories(settings.scratch().resolve("models"));
    int count = settings.quick() ? 8 : 2000;
    List<Network> models = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      settings.progress().update("training", i, count);
      models.add(TRAINER.train(task, STEPS, random));
      SafetensorsWriter.write(folder.resolve(id(i)), models.get(i).tensors(), Map.of());
    }
    ClusterTask.Batch unseen = task.draw(500, random);
    double accuracy =
        models.stream()
            .mapToDouble(model -> TRAINER.accuracy(model, unseen))
            .average()
            .orElseThrow();
    ResultTable table =
        new ResultTable(
            String.format(
                Locale.ROOT,
                "Parent first among %d MLPs of mean test accuracy %.3f",
                count,
                accuracy),
            "Fine-tunes",
            "Queries",
            "Mean cosine",
            "Kindred",
            "Raw cosine",
            "Weight statistics",
            "Most verified",
            "Strangers called kin");
    try (ModelIndex index =
        new ModelIndex(settings.scratch().resolve("index"), IndexRequest.of(folder))) {
      Corpus corpus = new Corpus(models, index, new Baselines(models));
      for (Condition condition : CONDITIONS) {
        table.add(measure(condition, corpus, settings, random));
      }
    }
    return List.of(table);
  }

  private static Object[] measure(
      Condition condition, Corpus corpus, Settings settings, Random random) {
    int queries = settings.quick() ? 1 : condition.queries();
    Path file = settings.scratch().resolve("query.safetensors");
    double cosines = 0;
    double found = 0;
    double byCosine = 0;
    double byStatistics = 0;
    double mostVerified = 0;
    long strangers = 0;
    for (int i = 0; i < queries; i++) {
      settings.progress().update(condition.name(), i, queries);
      int parent = (condition.first() + i) % corpus.models().size();
      Network original = corpus.models().get(parent);
      Network tuned =
          TRAINER.fineTune(original, TRAINER.newTask(random), condition.cosine(), random);
      Network query =
          condition.disguised()
              ? Disguises.rescale(Disguises.permute(tuned, random), random)
              : tuned;
      SafetensorsWriter.write(file, query.tensors(), Map.of());
      SearchResult result = corpus.index().kinOf(file);
      List<String> hits = result.hits().stream().map(Hit::id).toList();
      cosines += tuned.cosine(original);
      found += hits.indexOf(id(parent)) == 0 ? 1 : 0;
      byCosine += corpus.baselines().nearestByCosine(query) == parent ? 1 : 0;
      byStatistics += corpus.baselines().nearestByStatistics(query) == parent ? 1 : 0;
      mostVerified = Math.max(mostVerified, (double) result.verified() / corpus.models().size());
      strangers += hits.stream().filter(hit -> !hit.equals(id(parent))).count();
    }
    return new Object[] {
      condition.name(),
      queries,
      cosines / queries,
      found / queries,
      byCosine / queries,
      byStatistics / queries,
      mostVerified,
      strangers
    };
  }

  private static String id(int model) {
    return model + ".safetensors";
  }
}
