package io.kindred.cli.prune;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.kan.KanInputs;
import io.kindred.embedders.shapkan.PruneReport;
import io.kindred.index.json.JsonText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The report of {@code prune}, for people or as JSON. */
record PrunePrinter(PruneReport report, KanInputs.Origin origin, Optional<Path> written) {
  Object json() {
    List<PruneReport.Stage> stages = report.stages();
    PruneReport.Stage last = stages.get(stages.size() - 1);
    return JsonText.object(
        "file", written.orElse(null),
        "widths", last.widths(),
        "errorAdded", last.errorAdded(),
        "inputs", origin.label(),
        "rows", report.rows(),
        "heldOut", report.heldOut(),
        "layers", report.layers().stream().map(PrunePrinter::json).toList(),
        "stages", stages.stream().map(PrunePrinter::json).toList(),
        "formulas", report.formulas().stream().map(PrunePrinter::json).toList(),
        "warnings", report.warnings());
  }

  private static Object json(PruneReport.HiddenLayer layer) {
    return JsonText.object(
        "depth", layer.depth(),
        "effectiveWidth", layer.effectiveWidth(),
        "scores", Arrays.stream(layer.scores()).boxed().toList(),
        "shares", Arrays.stream(layer.shares()).boxed().toList(),
        "kept", Arrays.stream(layer.kept()).boxed().toList());
  }

  private static Object json(PruneReport.Stage stage) {
    return JsonText.object(
        "name", stage.name(),
        "widths", stage.widths(),
        "edges", stage.edges(),
        "errorAdded", stage.errorAdded(),
        "rmse", stage.rmse(),
        "accuracy", stage.accuracy());
  }

  private static Object json(PruneReport.SymbolicEdge edge) {
    return JsonText.object("edge", place(edge), "formula", edge.formula(), "r2", edge.r2());
  }

  private static List<Integer> place(PruneReport.SymbolicEdge edge) {
    return List.of(edge.edge().layer(), edge.edge().input(), edge.edge().sum());
  }

  void printTo(Console console) {
    for (PruneReport.HiddenLayer layer : report.layers()) {
      console.print(
          "Hidden layer %d keeps %d of %d neurons; its effective width is %.2f."
              .formatted(
                  layer.depth(),
                  layer.kept().length,
                  layer.scores().length,
                  layer.effectiveWidth()));
      TextTable neurons = new TextTable("neuron", "score", "share", "fate");
      for (int n = 0; n < layer.scores().length; n++) {
        boolean kept = Arrays.binarySearch(layer.kept(), n) >= 0;
        neurons.add(n, layer.scores()[n], layer.shares()[n], kept ? "kept" : "pruned");
      }
      neurons.printTo(console);
      console.print("");
    }
    TextTable stages = new TextTable("stage", "widths", "edges", "error added", "rmse", "accuracy");
    for (PruneReport.Stage stage : report.stages()) {
      stages.add(
          stage.name(),
          stage.widths(),
          stage.edges(),
          stage.errorAdded(),
          orBlank(stage.rmse()),
          orBlank(stage.accuracy()));
    }
    stages.printTo(console);
    console.print(
        "Measured on %,d %srows from the %s."
            .formatted(report.rows(), report.heldOut() ? "held-out " : "", origin.label()));
    TextTable formulas = new TextTable("edge", "r2", "formula");
    report.formulas().forEach(edge -> formulas.add(place(edge), edge.r2(), edge.formula()));
    formulas.printTo(console);
    console.tell(
        written
            .map(file -> "Wrote " + file + " with its config and cache.")
            .orElse("Nothing was written; --out PREFIX saves the pruned KAN."));
  }

  private static Object orBlank(@Nullable Double value) {
    return value == null ? "" : value;
  }
}
