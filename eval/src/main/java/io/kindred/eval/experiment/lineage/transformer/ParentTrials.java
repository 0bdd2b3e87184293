package io.kindred.eval.experiment.lineage.transformer;

import io.kindred.eval.report.ResultTable;
import io.kindred.index.Origin;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.quantise.PackedLayout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;

/** Asks for the origin of merges, of adapters and of plain descendants. */
final class ParentTrials {
  private final Shelf shelf;
  private final Path folder;
  private final Random random;

  ParentTrials(Shelf shelf, Path folder, Random random) {
    this.shelf = shelf;
    this.folder = folder;
    this.random = random;
  }

  ResultTable table(String title) throws IOException {
    ResultTable table =
        new ResultTable(
            title + ": origin",
            "Model",
            "True parents",
            "Parents named",
            "Largest error of a share",
            "Directed");
    Bert base = shelf.model("base");
    Bert a = shelf.model("a");
    Bert b = shelf.model("b");
    Bert linear = WeightEdits.linear(List.of(a, b), 0.7, 0.3);
    Map<String, Double> shares = Map.of("a", 0.7, "b", 0.3);
    ask(table, "linear merge", write(linear, ScalarType.F32), shares);
    ask(table, "linear merge, bf16", write(linear, ScalarType.BF16), shares);
    ask(
        table,
        "linear merge, NF4",
        PackedLayout.NF4.write(folder.resolve("packed"), linear.tensors()),
        shares);
    ask(
        table,
        "SLERP merge",
        write(WeightEdits.slerp(a, b, 0.4), ScalarType.F16),
        Map.of("a", 0.6, "b", 0.4));
    Bert three = WeightEdits.linear(List.of(a, b, shelf.model("c")), 0.5, 0.3, 0.2);
    ask(
        table,
        "merge of three",
        write(three, ScalarType.F16),
        Map.of("a", 0.5, "b", 0.3, "c", 0.2));
    Bert sum = WeightEdits.linear(List.of(a, b, base), 0.6, 0.6, -0.2);
    ask(
        table,
        "task arithmetic",
        write(sum, ScalarType.F16),
        Map.of("a", 0.6, "b", 0.6, "base", -0.2));
    Bert adapted = WeightEdits.merge(base, shelf.model("adapter"));
    ask(
        table,
        "merged adapter, bf16",
        write(adapted, ScalarType.BF16),
        Map.of("base", 1.0, "adapter", 1.0));
    ask(
        table,
        "GPTQ",
        PackedLayout.GPTQ.write(folder.resolve("packed"), a.tensors()),
        Map.of("a", 1.0));
    ask(table, "pruned", write(WeightEdits.prune(a), ScalarType.F32), Map.of("a", 1.0));
    ask(table, "fine-tune with a child", write(a, ScalarType.F32), Map.of("base", 1.0));
    ask(
        table,
        "grandchild",
        write(WeightEdits.fineTune(b, 0.03, random), ScalarType.F32),
        Map.of("b", 1.0));
    return table;
  }

  private Path write(Bert model, ScalarType type) {
    return Derivation.write(model, folder.resolve("query"), type);
  }

  private void ask(ResultTable table, String name, Path file, Map<String, Double> truth)
      throws IOException {
    List<Origin.Relative> parents = shelf.originOf(file).parents();
    IOUtils.rm(file);
    Map<String, Double> named = new TreeMap<>();
    parents.forEach(parent -> named.put(Shelf.nameOf(parent.id()), parent.share()));
    double error =
        Stream.concat(truth.keySet().stream(), named.keySet().stream())
            .mapToDouble(id -> Math.abs(truth.getOrDefault(id, 0.0) - named.getOrDefault(id, 0.0)))
            .max()
            .orElseThrow();
    table.add(
        name,
        text(truth),
        text(named),
        error,
        parents.stream().anyMatch(Origin.Relative::directed) ? 1 : 0);
  }

  private static String text(Map<String, Double> shares) {
    return new TreeMap<>(shares)
        .entrySet().stream()
            .map(share -> String.format(Locale.ROOT, "%.2f %s", share.getValue(), share.getKey()))
            .collect(Collectors.joining(", "));
  }
}
