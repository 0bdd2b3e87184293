package io.kindred.cli;

import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Relation;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.index.match.Deadline;
import io.kindred.index.match.EditPath;
import io.kindred.index.search.Relations;
import io.kindred.index.write.Uploads;
import io.kindred.storage.InputException;
import io.kindred.storage.text.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Give the edit distance of two graphs, or the verdict on two models.")
final class CompareCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "A", description = "SMILES, a graph file or a checkpoint.")
  String first = "";

  @Parameters(index = "1", paramLabel = "B", description = "Another of the same kind.")
  String second = "";

  @Option(
      names = "--costs",
      paramLabel = "COSTS",
      description = "Edit costs from A to B, as in node-insert=1,edge-delete=2.")
  @Nullable String costs;

  @Option(names = "--timeout", paramLabel = "TIME", description = "For graphs; by default 60s.")
  String timeout = "60s";

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  void run(Console console) {
    if (isModel(first) || isModel(second)) {
      if (costs != null) {
        throw new InvalidRequestException("--costs applies to graphs, and these are models");
      }
      printRelation(Relations.between(sketch(first), sketch(second)), console);
    } else {
      printPath(
          EditPath.between(
              Arguments.graph(first, reading.get()),
              Arguments.graph(second, reading.get()),
              costs == null ? EditCosts.UNIT : EditCosts.parse(costs),
              Deadline.after(Arguments.duration(timeout))),
          console);
    }
  }

  private boolean isModel(String argument) {
    return reading.format == null
        && Arguments.file(argument).filter(Uploads::isCheckpoint).isPresent();
  }

  private static ModelSketch sketch(String argument) {
    Source source =
        Arguments.file(argument).orElseThrow(() -> new InputException(argument, "no such file"));
    return Uploads.withCheckpoint(source, ModelSketch::of);
  }

  private void printRelation(Relation relation, Console console) {
    if (json) {
      console.printJson(Replies.relation(relation));
    } else {
      console.print(relation.verdict() + ": " + relation.explanation());
      evidence(relation).printTo(console);
    }
  }

  static TextTable evidence(Relation relation) {
    TextTable table =
        new TextTable("layer", "partner", "shape", "similarity", "chance", "match", "undone");
    for (Relation.Layer layer : relation.layers()) {
      table.add(
          layer.queryTensor(),
          layer.hitTensor(),
          layer.shape(),
          "%.3f".formatted(layer.similarity()),
          "%.3f".formatted(layer.chance()),
          layer.matched() ? "yes" : "no",
          String.join(", ", layer.undone()));
    }
    return table;
  }

  private void printPath(EditPath path, Console console) {
    String distance = JsonText.number(path.distance());
    if (json) {
      console.printJson(Replies.editPath(path));
    } else {
      String from = path.isExact() ? "" : "from " + JsonText.number(path.lowerBound()) + " to ";
      console.print("edit distance " + from + distance);
      TextTable table = new TextTable("edit", "nodes in A", "nodes in B", "from", "to", "cost");
      for (Edit edit : path.edits()) {
        table.add(
            edit.operation(),
            edit.queryNodes(),
            edit.hitNodes(),
            edit.from(),
            edit.to(),
            edit.cost());
      }
      table.printTo(console);
    }
    if (!path.isExact()) {
      console.warn(
          "time ran out, so " + distance + " is only an upper bound; allow a longer --timeout");
    }
  }
}
