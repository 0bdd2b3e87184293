package io.kindred.cli.train;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.TrainingSettings;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.train.EdgeDirections;
import io.kindred.index.train.NodeSamples;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Learn which way each edge of a graph points, from samples of values on its nodes.")
public final class DirectionsCommand extends Subcommand {

  @Parameters(paramLabel = "GRAPH", description = "A file with one graph.")
  Path file = Path.of("");

  @ArgGroup(multiplicity = "1")
  Origin origin = new Origin();

  static final class Origin {
    @Option(
        names = "--samples",
        paramLabel = "TABLE",
        description = "Rows with ids SAMPLE@NODE: the targets, and numbers to predict them from.")
    @Nullable Path samples;

    @Option(
        names = "--encoder",
        paramLabel = "FILE",
        description = "Only read a trained coed's directions.")
    @Nullable Path encoder;
  }

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "targets=A,B, or a setting of coed.")
  Map<String, String> options = new LinkedHashMap<>();

  @Option(names = "--seed", paramLabel = "N", description = "By default 1.")
  long seed = 1;

  @Option(names = "--json", description = "Print one line of JSON for each edge.")
  boolean json;

  @Mixin ReadingOptions reading = new ReadingOptions();

  @Override
  protected void run(Console console) {
    Graph graph = QueryResolver.onlyGraph(Source.of(file), reading.get());
    EdgeDirections directions =
        origin.samples != null
            ? learn(graph, origin.samples, console)
            : load(graph, requireNonNull(origin.encoder));
    directions
        .scores()
        .forEach(
            (name, score) ->
                console.tell(
                    "%s on held-out samples: %s".formatted(name, ResultTable.format(score))));

    TextTable table = new TextTable("source", "target", "angles");
    for (EdgeDirections.Edge edge : directions.edges()) {
      if (json) {
        console.printJson(
            JsonText.object(
                "source", edge.source(), "target", edge.target(), "angles", edge.angles()));
      } else {
        table.add(
            edge.source(),
            edge.target(),
            edge.angles().stream().map(String::valueOf).collect(Collectors.joining(" ")));
      }
    }
    table.printTo(console);
    console.tell(
        "0 points from source to target and 1.571 back, up to a reversal of all edges at once.");
  }

  private EdgeDirections learn(Graph graph, Path samples, Console console) {
    TrainingSettings settings = TrainingSettings.seeded(seed).withProgress(console);
    for (Map.Entry<String, String> option : options.entrySet()) {
      settings = settings.withOption(option.getKey(), option.getValue());
    }
    return EdgeDirections.learn(
        graph, new NodeSamples(samples, reading.get()), settings, console::warn);
  }

  private EdgeDirections load(Graph graph, Path encoder) {
    if (!options.isEmpty()) {
      throw new InvalidRequestException("--set applies to --samples");
    }
    return EdgeDirections.read(encoder, graph);
  }
}
