package io.kindred.eval.leaderboard;

import io.kindred.embedders.Encoders;
import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.Task;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.eval.Experiment;
import io.kindred.eval.ResultTable;
import io.kindred.eval.graphhash.GraphSamples;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Every graph network on real molecules, each with its own defaults and the same training time. */
public final class Leaderboard implements Experiment {
  /** An untimed run comes first, or the first seed would pay for compiling the encoder's code. */
  private static final double WARM_UP_SHARE = 0.5;

  private record Scale(
      String data, double seconds, int seeds, Contest.Size contains, Contest.Size edit) {
    static final Scale FULL =
        new Scale(
            "graphs/molecules/hiv.smi.gz",
            3,
            3,
            new Contest.Size(3000, 1500, 300),
            new Contest.Size(3000, 1000, 200));
    static final Scale QUICK =
        new Scale(
            "graphs/tu/AIDS", 0.05, 1, new Contest.Size(64, 80, 12), new Contest.Size(64, 40, 6));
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
    ResultTable tasks =
        new ResultTable("The tasks", "task", "training", "corpus", "queries", "undecided pairs");
    Heat contains =
        new Heat(
            Contest.of(Task.Kind.CONTAINS, molecules, scale.contains, random), scale, settings);
    Heat edit =
        new Heat(Contest.of(Task.Kind.EDIT, molecules, scale.edit, random), scale, settings);
    contains.describe(tasks);
    edit.describe(tasks);

    ResultTable board =
        new ResultTable(
            "Graph encoders after %s s of training".formatted(ResultTable.format(scale.seconds)),
            "encoder",
            "containment MAP",
            "MAP deviation",
            "edit NDCG@" + Contest.NDCG_DEPTH,
            "NDCG deviation",
            "graphs a second",
            "containment steps",
            "edit steps");
    ResultTable absent =
        new ResultTable("Encoders that cannot take a molecule", "encoder", "cause");
    for (int i = 0; i < encoders.size(); i++) {
      GraphNetworkType type = encoders.get(i);
      settings.progress().update("encoders", i, encoders.size());
      Optional<String> refusal =
          type.accepts(type.defaults(Purpose.CONTAINMENT))
              .refusal(contains.contest.corpus().get(0));
      if (refusal.isPresent()) {
        absent.add(type.name(), refusal.get());
      } else {
        addRow(board, type.name(), contains.results(type), edit.results(type));
      }
    }
    return absent.rows().isEmpty() ? List.of(board, tasks) : List.of(board, tasks, absent);
  }

  private static void addRow(
      ResultTable board, String name, List<Contest.Result> contains, List<Contest.Result> edit) {
    board.add(
        name,
        mean(contains, Contest.Result::quality),
        deviation(contains),
        mean(edit, Contest.Result::quality),
        deviation(edit),
        Math.round(contains.stream().mapToDouble(Contest.Result::perSecond).max().orElseThrow()),
        Math.round(mean(contains, Contest.Result::steps)),
        Math.round(mean(edit, Contest.Result::steps)));
  }

  private static double mean(List<Contest.Result> seeds, ToDoubleFunction<Contest.Result> figure) {
    return seeds.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double deviation(List<Contest.Result> seeds) {
    double mean = mean(seeds, Contest.Result::quality);
    double variance = mean(seeds, each -> Math.pow(each.quality() - mean, 2));
    return Math.sqrt(variance * seeds.size() / Math.max(1, seeds.size() - 1));
  }

  /** A contest with its answers, whose finished runs the journal keeps. */
  private static final class Heat {
    private final Contest contest;
    private final Scale scale;
    private final Settings settings;
    private final String key;
    private final Contest.Answers answers;

    Heat(Contest contest, Scale scale, Settings settings) throws IOException {
      this.contest = contest;
      this.scale = scale;
      this.settings = settings;
      this.key =
          List.of("leaderboard", contest.kind(), scale, settings.seed(), settings.journal().data())
              .toString();
      this.answers = settings.journal().resume(key, Contest.Answers.class, contest::answers);
    }

    void describe(ResultTable tasks) {
      tasks.add(
          contest.kind().name().toLowerCase(Locale.ROOT),
          contest.training().size(),
          contest.corpus().size(),
          answers.answerable().length,
          answers.undecided());
    }

    List<Contest.Result> results(GraphNetworkType type) throws IOException {
      Options defaults = type.defaults(Purpose.of(new Task(contest.kind(), "")));
      List<String> options = defaults.declared().stream().map(defaults::spelt).toList();
      return List.of(
          settings
              .journal()
              .resume(key + type.name() + options, Contest.Result[].class, () -> measure(type)));
    }

    private Contest.Result[] measure(GraphNetworkType type) {
      if (!settings.quick() && contest.kind() == Task.Kind.CONTAINS) {
        contest.train(type, WARM_UP_SHARE * scale.seconds, 0);
      }
      return IntStream.range(0, scale.seeds)
          .mapToObj(seed -> contest.train(type, scale.seconds, settings.seed() + seed))
          .map(trained -> contest.score(trained, answers))
          .toArray(Contest.Result[]::new);
    }
  }
}
