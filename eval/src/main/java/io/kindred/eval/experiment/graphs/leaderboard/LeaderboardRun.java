package io.kindred.eval.experiment.graphs.leaderboard;

import io.kindred.embedders.GraphNetworkType;
import io.kindred.embedders.Task;
import io.kindred.embedders.graph.Options;
import io.kindred.embedders.graph.Purpose;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** A contest with its answers, whose finished runs the journal keeps. */
final class LeaderboardRun {
  /**
   * What every encoder is given.
   *
   * @param warmUp the length of an untimed first run, as a share of the seconds
   */
  record Rules(double seconds, int seeds, double warmUp) {}

  private final String name;
  private final Contest contest;
  private final Rules rules;
  private final Experiment.Settings settings;
  private final String key;
  private final Contest.Answers answers;

  LeaderboardRun(String name, Contest contest, Rules rules, Experiment.Settings settings)
      throws IOException {
    this.name = name;
    this.contest = contest;
    this.rules = rules;
    this.settings = settings;
    this.key =
        List.of("leaderboard", name, rules, settings.seed(), settings.journal().data()).toString();
    this.answers = settings.journal().resume(key, Contest.Answers.class, contest::answers);
  }

  String name() {
    return name;
  }

  /** The heading of its main figure. */
  String measure() {
    return name + (contest.kind() == Task.Kind.EDIT ? " NDCG@" + Contest.NDCG_DEPTH : " MAP");
  }

  void describe(ResultTable tasks) {
    tasks.add(
        name,
        contest.training().size(),
        contest.corpus().size(),
        answers.answerable().length,
        answers.undecided());
  }

  boolean admits(GraphNetworkType type) {
    return type.accepts(defaults(type)).refusal(contest.corpus().get(0)).isEmpty();
  }

  /** One result for each seed. */
  List<Contest.Result> results(GraphNetworkType type) throws IOException {
    Options defaults = defaults(type);
    List<String> options = defaults.declared().stream().map(defaults::spelt).toList();
    return List.of(
        settings
            .journal()
            .resume(key + type.name() + options, Contest.Result[].class, () -> run(type)));
  }

  private Options defaults(GraphNetworkType type) {
    return type.defaults(Purpose.of(new Task(contest.kind(), "")));
  }

  private Contest.Result[] run(GraphNetworkType type) {
    if (rules.warmUp > 0) {
      contest.train(type, rules.warmUp * rules.seconds, 0);
    }
    return IntStream.range(0, rules.seeds)
        .mapToObj(seed -> contest.train(type, rules.seconds, settings.seed() + seed))
        .map(trained -> contest.score(trained, answers))
        .toArray(Contest.Result[]::new);
  }
}
