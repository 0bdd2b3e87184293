package io.kindred.cli.search;

import io.kindred.cli.common.Arguments;
import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.aware.WalkWeights;
import io.kindred.embedders.lineage.ModelSketch;
import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Relation;
import io.kindred.index.concurrent.Deadline;
import io.kindred.index.input.Uploads;
import io.kindred.index.json.JsonText;
import io.kindred.index.json.Replies;
import io.kindred.index.match.EditPath;
import io.kindred.index.search.Relations;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Give the edit distance of two graphs, or the verdict on two models.")
public final class CompareCommand extends Subcommand {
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

  @Option(
      names = "--walks",
      paramLabel = "FILE",
      description = "An aware encoder, whose walk weights are shown for the matched edges.")
  @Nullable Path walks;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  protected void run(Console console) {
    if (isModel(first) || isModel(second)) {
      if (costs != null || walks != null) {
        throw new InvalidRequestException(
            (costs != null ? "--costs" : "--walks") + " applies to graphs, and these are models");
      }
      printRelation(Relations.between(sketch(first), sketch(second)), console);
    } else {
      compareGraphs(console);
    }
  }

  private void compareGraphs(Console console) {
    Optional<WalkWeights> weights = Optional.ofNullable(walks).map(WalkExplanation::read);
    Graph from = Arguments.graph(first, reading.get(), console);
    Graph to = Arguments.graph(second, reading.get(), console);
    EditPath path =
        EditPath.between(
            from,
            to,
            costs == null ? EditCosts.UNIT : EditCosts.parse(costs),
            Deadline.after(Arguments.duration(timeout)));
    printPath(
        path, weights.map(each -> new WalkExplanation(each, from, to, path.mapping())), console);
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
      console.print(
          String.format(
              Locale.ROOT,
              "score %.3f, resting on %.1f%% of A's values and %.1f%% of B's",
              relation.score(),
              100 * relation.queryCoverage(),
              100 * relation.hitCoverage()));
      if (!relation.differences().isEmpty()) {
        differences(relation).printTo(console);
      }
      if (!relation.layers().isEmpty()) {
        evidence(relation).printTo(console);
      }
    }
  }

  private static TextTable differences(Relation relation) {
    TextTable table = new TextTable("difference", "tensor in A", "tensor in B", "cosine");
    for (Relation.Difference difference : relation.differences()) {
      table.add(
          difference.kind(),
          difference.queryTensor().orElse(""),
          difference.hitTensor().orElse(""),
          difference.similarity() == 0 ? "" : "%.4f".formatted(difference.similarity()));
    }
    return table;
  }

  public static TextTable evidence(Relation relation) {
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

  private void printPath(EditPath path, Optional<WalkExplanation> explanation, Console console) {
    String distance = JsonText.number(path.distance());
    if (json) {
      Map<String, @Nullable Object> reply = Replies.editPath(path);
      explanation.ifPresent(each -> reply.put("walks", each.toJson()));
      console.printJson(reply);
    } else {
      String from = path.isExact() ? "" : "from " + JsonText.number(path.lowerBound()) + " to ";
      console.print("edit distance " + from + distance);
      TextTable table = new TextTable("edit", "nodes in A", "nodes in B", "from", "to", "cost");
      for (Edit edit : path.edits()) {
        table.add(
            edit.operation(),
            ResultPrinter.nodes(edit.queryNodes(), edit.queryNames()),
            ResultPrinter.nodes(edit.hitNodes(), edit.hitNames()),
            edit.from(),
            edit.to(),
            edit.cost());
      }
      table.printTo(console);
      explanation.ifPresent(each -> each.table().printTo(console));
    }
    if (!path.isExact()) {
      console.warn(
          "time ran out, so " + distance + " is only an upper bound; allow a longer --timeout");
    }
  }
}
