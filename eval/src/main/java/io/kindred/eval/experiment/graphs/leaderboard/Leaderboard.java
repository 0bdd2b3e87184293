package io.kindred.eval.experiment.graphs.leaderboard;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.Task;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.experiment.graphhash.GraphSamples;
import io.kindred.eval.report.ResultTable;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Every graph network on real molecules, each with its own defaults and the same training time. */
public final class Leaderboard implements Experiment {
  /** An untimed run comes first, or the first seed would pay for compiling the encoder's code. */
  private static final double WARM_UP_SHARE = 0.125;

  private record Scale(
      String data, double seconds, int seeds, Contest.Size contains, Contest.Size edit) {
    static final Scale FULL =
        new Scale(
            "graphs/molecules/hiv.smi.gz",
            8,
            3,
            new Contest.Size(3000, 1500, 300),
            new Contest.Size(3000, 1000, 200));

    /** Its time is over after the first step, so its figures are the same on every machine. */
    static final Scale QUICK =
        new Scale(
            "graphs/tu/AIDS", 1e-6, 1, new Contest.Size(64, 80, 12), new Contest.Size(64, 40, 6));
  }

  private final List<GraphNetworkType> encoders;

  public Leaderboard() {
    this(
        Encoders.all().stream()
            .filter(GraphNetworkType.class::isInstance)
            .map(GraphNetworkType.class::cast)
            .toList());
  }

  Leaderboard(List<GraphNetworkType> encoders) {
    this.encoders = encoders;
  }

  @Override
  public String name() {
    return "graph-leaderboard";
  }

  @Override
  public String description() {
    return "all graph encoders at equal training time: containment, edit distance and speed";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Scale scale = settings.quick() ? Scale.QUICK : Scale.FULL;
    settings.journal().recordSetting("seconds", scale.seconds).recordSetting("seeds", scale.seeds);
    Random random = new Random(settings.seed());
    List<Graph> molecules = GraphSamples.shuffled(settings.dataSet(scale.data), random);
    List<LeaderboardRun> heats = heats(molecules, scale, settings, random);
    ResultTable tasks =
        new ResultTable("The tasks", "task", "training", "corpus", "queries", "undecided pairs");
    heats.forEach(heat -> heat.describe(tasks));

    List<String> columns = new ArrayList<>(List.of("encoder"));
    for (LeaderboardRun heat : heats) {
      columns.addAll(List.of(heat.measure(), heat.name() + " deviation", heat.name() + " steps"));
    }
    columns.add("graphs a second");
    ResultTable board =
        new ResultTable(
            "Graph encoders after %s s of training".formatted(ResultTable.format(scale.seconds)),
            columns.toArray(String[]::new));
    for (int i = 0; i < encoders.size(); i++) {
      settings.progress().update("encoders", i, encoders.size());
      board.add(row(encoders.get(i), heats).toArray());
    }
    return List.of(board, tasks);
  }

  private static List<LeaderboardRun> heats(
      List<Graph> molecules, Scale scale, Settings settings, Random random) throws IOException {
    LeaderboardRun.Rules rules =
        new LeaderboardRun.Rules(scale.seconds, scale.seeds, settings.quick() ? 0 : WARM_UP_SHARE);
    Contest contains = Contest.of(Task.Kind.CONTAINS, molecules, scale.contains, random);
    Contest edit = Contest.of(Task.Kind.EDIT, molecules, scale.edit, random);
    List<Graph> skeletons =
        molecules.stream().map(graph -> GraphSamples.acyclicSkeleton(graph, random)).toList();
    Contest directed = Contest.of(Task.Kind.CONTAINS, skeletons, scale.contains, random);
    return List.of(
        new LeaderboardRun("containment", contains, rules, settings),
        new LeaderboardRun("edit", edit, rules, settings),
        new LeaderboardRun("directed", directed, rules, settings));
  }

  /** The speed is that of the first heat that the encoder can enter. */
  private static List<Object> row(GraphNetworkType type, List<LeaderboardRun> heats)
      throws IOException {
    List<Object> row = new ArrayList<>(List.of(type.name()));
    List<Double> speeds = new ArrayList<>();
    for (LeaderboardRun heat : heats) {
      if (!heat.admits(type)) {
        row.addAll(List.of("refuses", "", ""));
        continue;
      }
      List<Contest.Result> seeds = heat.results(type);
      row.add(mean(seeds, Contest.Result::quality));
      row.add(deviation(seeds));
      row.add(Math.round(mean(seeds, Contest.Result::steps)));
      speeds.add(seeds.stream().mapToDouble(Contest.Result::perSecond).max().orElseThrow());
    }
    row.add(speeds.isEmpty() ? "" : Math.round(speeds.get(0)));
    return row;
  }

  private static double mean(List<Contest.Result> seeds, ToDoubleFunction<Contest.Result> figure) {
    return seeds.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double deviation(List<Contest.Result> seeds) {
    double mean = mean(seeds, Contest.Result::quality);
    double variance = mean(seeds, each -> Math.pow(each.quality() - mean, 2));
    return Math.sqrt(variance * seeds.size() / Math.max(1, seeds.size() - 1));
  }
}
