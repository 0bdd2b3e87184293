package io.kindred.cli.train;

import static java.util.Objects.requireNonNull;

import io.kindred.cli.common.Console;
import io.kindred.cli.common.ReadingOptions;
import io.kindred.cli.common.Subcommand;
import io.kindred.cli.common.TextTable;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.coed.Coed;
import io.kindred.embedders.coed.FuzzyGraph;
import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.property.Example;
import io.kindred.embedders.property.Predictor;
import io.kindred.embedders.property.PropertyTraining;
import io.kindred.embedders.tensor.Device;
import io.kindred.embedders.train.Split;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.json.JsonText;
import io.kindred.index.search.QueryResolver;
import io.kindred.index.store.EncoderStore;
import io.kindred.index.train.NodeSamples;
import io.kindred.storage.InputException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Source;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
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
  private static final double HELD_OUT = 0.2;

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
    GraphModel model =
        origin.samples != null
            ? learn(graph, origin.samples, console)
            : load(requireNonNull(origin.encoder));
    List<FuzzyGraph> layers = Coed.directions(model, graph);
    FuzzyGraph edges = layers.get(0);
    TextTable table = new TextTable("source", "target", "angles");
    for (int i = 0; i < edges.edgeCount(); i++) {
      int edge = i;
      int source = edges.sources()[edge];
      int target = edges.targets()[edge];
      List<Double> angles =
          layers.stream().map(layer -> Math.round(1000.0 * layer.angles()[edge]) / 1000.0).toList();
      if (json) {
        console.printJson(JsonText.object("source", source, "target", target, "angles", angles));
      } else {
        table.add(
            source, target, angles.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      }
    }
    table.printTo(console);
    console.tell(
        "0 points from source to target and 1.571 back, up to a reversal of all edges at once.");
  }

  private GraphModel learn(Graph graph, Path samples, Console console) {
    TrainingSettings settings =
        TrainingSettings.seeded(seed).withProgress(console).withOption("directions", "learned");
    for (Map.Entry<String, String> option : options.entrySet()) {
      settings = settings.withOption(option.getKey(), option.getValue());
    }
    List<String> targets =
        Arrays.stream(settings.textOption("targets", "").split(",", -1))
            .map(String::strip)
            .toList();
    List<Example> examples =
        new NodeSamples(samples, reading.get()).examples(graph, targets, console::warn);
    Split<Example> split = Split.of(examples, HELD_OUT, seed);
    Predictor predictor = new PropertyTraining(new Coed(), split, settings).predictor();
    predictor
        .scores(split.validation())
        .forEach(
            (name, score) ->
                console.tell(
                    "%s on held-out samples: %s".formatted(name, ResultTable.format(score))));
    return predictor.model();
  }

  private GraphModel load(Path encoder) {
    if (!options.isEmpty()) {
      throw new InvalidRequestException("--set applies to --samples");
    }
    EncoderFile stored = EncoderStore.read(encoder).file();
    Coed coed = new Coed();
    if (!stored.architecture().equals(coed.name())) {
      throw new InputException(
          encoder.toString(),
          "it holds " + stored.architecture() + ", and only coed has directions");
    }
    return GraphModel.read(coed, stored, Device.SIMD);
  }
}
