package io.kindred.eval.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.Contents;
import io.kindred.index.Hit;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.PairsRequest;
import io.kindred.index.PairsSummary;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/** Times {@code pairs} beside one search for each item, and compares what they find. */
final class PairsBenchmark implements Experiment {
  private static final int QUICK_MOLECULES = 400;

  /** Only every so many items are searched from, and their time is scaled up. */
  private static final int STRIDE = 20;

  private record Work(Mode mode, OptionalDouble maxDistance) {}

  @Override
  public String name() {
    return "pairs";
  }

  @Override
  public String description() {
    return "all duplicates and near duplicates of 100,000 molecules, beside a search for each";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    byte[] molecules =
        String.join("\n", BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES))
            .getBytes(UTF_8);
    ResultTable table =
        new ResultTable(
            "Pairs, on one thread",
            "mode",
            "largest distance",
            "pairs",
            "pairs, s",
            "a search for each, s",
            "ratio",
            "items that differ");
    try (KindredCollection collection =
        KindredCollection.openOrCreate(settings.scratch().resolve("c"))) {
      collection.index(
          IndexRequest.of()
              .file("m.smi", molecules)
              .train(false)
              .tanimoto(true)
              .progress(settings.progress())
              .build());
      List<String> sample =
          new Contents(collection).sample((int) collection.info().items() / STRIDE);
      for (Work work :
          List.of(
              new Work(Mode.SAME, OptionalDouble.empty()),
              new Work(Mode.TANIMOTO, OptionalDouble.of(0.1)),
              new Work(Mode.TANIMOTO, OptionalDouble.of(0.3)),
              new Work(Mode.EDIT, OptionalDouble.of(1)))) {
        measure(work, collection, sample, settings, table);
      }
    }
    return List.of(table);
  }

  private static void measure(
      Work work,
      KindredCollection collection,
      List<String> sample,
      Settings settings,
      ResultTable table) {
    PairsRequest.Builder request =
        PairsRequest.of(work.mode).threads(1).progress(settings.progress());
    work.maxDistance.ifPresent(request::maxDistance);
    Map<String, Set<String>> partners = new HashMap<>();
    sample.forEach(id -> partners.put(id, new HashSet<>(Set.of(id))));
    PairsSummary summary =
        collection.pairs(
            request.build(),
            pair -> {
              Optional.ofNullable(partners.get(pair.a())).ifPresent(own -> own.add(pair.b()));
              Optional.ofNullable(partners.get(pair.b())).ifPresent(own -> own.add(pair.a()));
            });
    long differing = 0;
    double seconds = 0;
    // The first turn warms the searches up, which the pairs had no chance to.
    for (int turn = 0; turn < 2; turn++) {
      long start = System.nanoTime();
      differing =
          sample.stream()
              .filter(id -> !hits(work, id, collection).equals(partners.get(id)))
              .count();
      seconds = (System.nanoTime() - start) / 1e9 * STRIDE;
    }
    double own = summary.took().toNanos() / 1e9;
    table.add(
        work.mode.toString(),
        work.maxDistance.orElse(0),
        summary.pairs(),
        own,
        seconds,
        seconds / own,
        differing);
  }

  private static Set<String> hits(Work work, String id, KindredCollection collection) {
    SearchRequest.Builder search = SearchRequest.of(Query.id(id)).mode(work.mode).all().threads(1);
    work.maxDistance.ifPresent(search::maxDistance);
    return collection.search(search.build()).hits().stream()
        .map(Hit::id)
        .collect(Collectors.toSet());
  }
}
