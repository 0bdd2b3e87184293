package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Hit;
import io.kindred.index.Relation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.lucene.util.IOUtils;

/**
 * Derives checkpoints from a fine-tune of MiniLM, and looks for each among that one's close kin.
 */
public final class TransformerExperiment implements Experiment {
  private static final int DEEP_WIDTH = 128;
  private static final int QUICK_WIDTH = 64;
  private static final Set<String> QUICK =
      Set.of(
          "head axes",
          "stacked layers",
          "QKV fused by head, bf16",
          "layers repeated",
          "one matrix replaced, bf16",
          "half pruned",
          "rotated",
          "NF4",
          "GPTQ, act-order");

  @Override
  public String name() {
    return "lineage-transformers";
  }

  @Override
  public String description() {
    return "Verdicts and parents for quantised, merged, rotated and cut versions of the real MiniLM";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Bert miniLm = read(RealModels.MINILM, settings);
    Bert e5 = read(RealModels.E5_INT8, settings);
    if (settings.quick()) {
      return measure(
          "Two narrow layers",
          miniLm.withLayers(0, 1).cut(QUICK_WIDTH, 0),
          e5.withLayers(0, 2).cut(QUICK_WIDTH, 0),
          settings);
    }
    List<ResultTable> tables = new ArrayList<>(measure("MiniLM", miniLm, e5, settings));
    // MiniLM has every second layer of the model from which e5 was trained too.
    Bert cousin = e5.withLayers(0, 2, 4, 6, 8, 10).deepCut(DEEP_WIDTH);
    tables.addAll(
        measure("54 layers cut from MiniLM", miniLm.deepCut(DEEP_WIDTH), cousin, settings));
    return tables;
  }

  static Bert read(String model, Settings settings) throws IOException {
    return RealModels.read(settings.recorded(model, RealModels.extract(model, settings.scratch())));
  }

  private static List<ResultTable> measure(String title, Bert base, Bert cousin, Settings settings)
      throws IOException {
    Random random = new Random(settings.seed());
    Path folder = Files.createTempDirectory(settings.scratch(), "shelf");
    try (Shelf shelf = new Shelf(base, cousin, folder, random)) {
      return List.of(
          verdicts(title, shelf, folder, random, settings),
          new ParentTrials(shelf, folder, random).table(title));
    }
  }

  private static ResultTable verdicts(
      String title, Shelf shelf, Path folder, Random random, Settings settings) throws IOException {
    ResultTable table =
        new ResultTable(
            title + ": a derived model against its source",
            "Derived",
            "Right verdict",
            "Verdict",
            "Score",
            "Next score",
            "Cousin's score",
            "Source first",
            "False copies",
            "Strangers called kin");
    List<Derivation> all =
        Derivation.all().stream()
            .filter(each -> !settings.quick() || QUICK.contains(each.name()))
            .toList();
    for (Derivation derivation : all) {
      settings.progress().update(title, all.indexOf(derivation), all.size());
      Path file = derivation.writer().write(shelf.model("a"), random, folder.resolve("query"));
      List<Hit> hits = shelf.kinOf(file);
      IOUtils.rm(file, folder.resolve("query"));
      Optional<Relation> source = relation(hits, "a"::equals);
      table.add(
          derivation.name(),
          derivation.right().toString(),
          source.map(Relation::verdict).orElse(Relation.Verdict.UNRELATED).toString(),
          source.map(Relation::score).orElse(0.0),
          relation(hits, name -> !name.equals("a")).map(Relation::score).orElse(0.0),
          relation(hits, "cousin"::equals).map(Relation::score).orElse(0.0),
          !hits.isEmpty() && Shelf.nameOf(hits.get(0).id()).equals("a") ? 1 : 0,
          hits.stream().filter(hit -> overstates(hit, derivation.right())).count(),
          hits.stream().filter(hit -> hit.id().startsWith("stranger")).count());
    }
    return table;
  }

  private static Optional<Relation> relation(List<Hit> hits, Predicate<String> named) {
    return hits.stream()
        .filter(hit -> named.test(Shelf.nameOf(hit.id())))
        .findFirst()
        .flatMap(Hit::relation);
  }

  private static boolean overstates(Hit hit, Relation.Verdict ofSource) {
    Relation.Verdict right =
        Shelf.nameOf(hit.id()).equals("a") ? ofSource : Relation.Verdict.RELATED;
    return hit.relation().orElseThrow().verdict().compareTo(right) < 0;
  }
}
