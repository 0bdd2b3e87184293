package io.kindred.eval.experiment.lineage;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.lineage.Lineage;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.embedders.lineage.Verdict;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.lineage.FamilyTable.Member;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.Progress;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Lineage on real checkpoints from public repositories, whose origins are known. */
public final class FamiliesExperiment implements Experiment {
  private static final int QUICK_FILES = 10;

  @Override
  public String name() {
    return "lineage-families";
  }

  @Override
  public String description() {
    return "Finds each real checkpoint's family, and counts the strangers called kin";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Path folder = settings.dataSet("checkpoints/families");
    List<Member> all =
        FamilyTable.read(folder).stream()
            .limit(settings.quick() ? QUICK_FILES : Long.MAX_VALUE)
            .toList();
    List<Member> stated = all.stream().filter(member -> !member.inferred()).toList();
    ResultTable search =
        new ResultTable(
            "First other hit", "Files", "Indexed", "Queries", "Relative first", "Share");
    addSearches(search, "stated", stated, folder, settings);
    addSearches(search, "all", all, folder, settings);
    return List.of(search, verdicts(all, folder, settings.progress()));
  }

  private static void addSearches(
      ResultTable table, String name, List<Member> members, Path folder, Settings settings)
      throws IOException {
    Path copies = settings.scratch().resolve(name);
    Map<String, Member> byId = new HashMap<>();
    for (Member member : members) {
      Path copy = copies.resolve(member.file());
      Files.createDirectories(copy.getParent());
      Files.copy(folder.resolve(member.file()), copy);
      byId.put(member.file(), member);
    }
    List<Member> queries =
        members.stream().filter(m -> members.stream().filter(m::inFamilyOf).count() > 1).toList();
    try (ModelIndex index =
        new ModelIndex(settings.scratch().resolve(name + "-index"), IndexRequest.of(copies))) {
      Random random = new Random(settings.seed());
      Path disguised = settings.scratch().resolve("disguised.safetensors");
      List<Boolean> plain = new ArrayList<>();
      List<Boolean> hidden = new ArrayList<>();
      for (Member query : queries) {
        Path file = folder.resolve(query.file());
        plain.add(relativeFirst(query, index.kinOf(file), byId));
        if (Chains.writeDisguised(file, disguised, random)) {
          hidden.add(relativeFirst(query, index.kinOf(disguised), byId));
        }
      }
      table.add(row(name, members.size(), plain));
      table.add(row(name + ", query disguised", members.size(), hidden));
    }
  }

  private static boolean relativeFirst(
      Member query, SearchResult result, Map<String, Member> byId) {
    return result.hits().stream()
        .map(hit -> requireNonNull(byId.get(hit.id())))
        .filter(hit -> !hit.equals(query))
        .findFirst()
        .filter(query::inFamilyOf)
        .isPresent();
  }

  private static Object[] row(String name, int indexed, List<Boolean> outcomes) {
    int right = Collections.frequency(outcomes, true);
    return new Object[] {
      name, indexed, outcomes.size(), right, (double) right / Math.max(1, outcomes.size())
    };
  }

  private static ResultTable verdicts(List<Member> members, Path folder, Progress progress) {
    List<ModelSketch> sketches =
        members.stream().map(m -> sketch(folder.resolve(m.file()))).toList();
    Map<String, List<Verdict>> verdicts = new TreeMap<>();
    for (int i = 0; i < members.size(); i++) {
      progress.update("comparing", i, members.size());
      for (int j = 0; j < members.size(); j++) {
        if (i != j) {
          Verdict verdict = Lineage.compare(sketches.get(i), sketches.get(j)).verdict();
          String relation = relation(members.get(i), members.get(j));
          verdicts.computeIfAbsent(relation, key -> new ArrayList<>()).add(verdict);
        }
      }
    }
    ResultTable table =
        new ResultTable(
            "Verdicts on all ordered pairs", "Pairs", "identical", "copy", "related", "unrelated");
    verdicts.forEach(
        (relation, given) -> {
          List<Object> row = new ArrayList<>(List.of(relation));
          for (Verdict verdict : Verdict.values()) {
            row.add(Collections.frequency(given, verdict));
          }
          table.add(row.toArray());
        });
    return table;
  }

  private static String relation(Member one, Member other) {
    if (one.inFamilyOf(other)) {
      return "one family";
    }
    return one.initGroup().equals(other.initGroup()) && !one.initGroup().equals("-")
        ? "one seed"
        : "strangers";
  }

  private static ModelSketch sketch(Path file) {
    try (Checkpoint checkpoint = CheckpointFiles.open(file)) {
      return ModelSketch.of(checkpoint);
    }
  }
}
