package io.kindred.eval.bench.server;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.KindredCollection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Kills processes again and again while they write, and audits what is left. The rounds take turns:
 * a server among plain writes, in a reindex and in a merge; a sync; a server in the upgrade from
 * format 1.
 */
public final class CrashBenchmark implements Experiment {
  private static final int ROUNDS = 200;
  private static final List<String> MOMENTS =
      List.of("writes", "reindexing", "merges", "syncs", "upgrades");

  private final Class<?> main;
  private final @Nullable Integer rounds;

  /**
   * Sets the test up.
   *
   * @param main the class that runs {@code kindred serve}
   * @param rounds null for the usual number
   */
  public CrashBenchmark(Class<?> main, @Nullable Integer rounds) {
    this.main = main;
    this.rounds = rounds;
  }

  @Override
  public String name() {
    return "crash";
  }

  @Override
  public String description() {
    return "kill 200 times during writes, reindexing, merges, syncs and upgrades; count what is lost";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    int count = Objects.requireNonNullElse(rounds, settings.quick() ? MOMENTS.size() : ROUNDS);
    Path scratch = settings.scratch();
    ServerKills server =
        new ServerKills(main, scratch.resolve("served"), settings.seed(), settings);
    SyncKills syncs = new SyncKills(main, scratch.resolve("synced"), settings);
    Map<String, Integer> kills = new LinkedHashMap<>();
    long wrong = 0;
    long damaged = 0;
    long stillOld = 0;
    long acknowledged = 0;
    for (int round = 0; round < count; round++) {
      settings.progress().update("killing", round, count);
      String moment = MOMENTS.get(round % MOMENTS.size());
      kills.merge(moment, 1, Integer::sum);
      switch (moment) {
        case "syncs" -> {
          wrong += syncs.killOnce();
          damaged += damage(syncs.collection());
        }
        case "upgrades" -> {
          Path root = scratch.resolve("upgraded-" + round);
          Served.startInFormatOne(root);
          ServerKills old = new ServerKills(main, root, settings.seed() + round, settings);
          wrong += old.auditAndKill(ServerKills.Moment.REINDEXING);
          damaged += damage(old.collection());
          stillOld += format(old.collection()) == 1 ? 1 : 0;
          wrong += old.audit();
          acknowledged += old.acknowledgements();
        }
        default -> {
          wrong += server.auditAndKill(ServerKills.Moment.valueOf(moment.toUpperCase(Locale.ROOT)));
          damaged += damage(server.collection());
        }
      }
    }
    wrong += server.audit();
    ResultTable facts = new ResultTable("kill -9", "fact", "value");
    kills.forEach((moment, times) -> facts.add("kills during " + moment, times));
    return List.of(
        facts
            .add("upgrades killed before their commit", stillOld)
            .add("writes acknowledged", acknowledged + server.acknowledgements())
            .add("items lost, revived or half written", wrong)
            .add("damaged files", damaged));
  }

  private static int damage(Path folder) {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      return collection.check().size();
    }
  }

  private static int format(Path folder) {
    try (KindredCollection collection = KindredCollection.open(folder)) {
      return collection.info().format();
    }
  }
}
