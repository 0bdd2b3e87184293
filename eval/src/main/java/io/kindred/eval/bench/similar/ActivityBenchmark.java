package io.kindred.eval.bench.similar;

import static java.util.Objects.requireNonNull;

import io.kindred.eval.bench.BenchData;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.metrics.JudgedRanking;
import io.kindred.eval.report.ResultTable;
import io.kindred.eval.trec.Qrels;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.TrainingRequest;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which ranking finds the molecules that are active on the query's target, or of its series. */
public final class ActivityBenchmark implements Experiment {
  private static final int DEPTH = 10;
  private static final int CROWDED_LENGTH = 100;
  private static final int QUICK_QUERIES = 12;
  private static final int QUICK_CROWD = 300;

  /**
   * A corpus and its queries.
   *
   * @param length of the rankings whose MAP is taken
   */
  private record Case(String name, String set, boolean crowded, int length) {}

  /** A query's line, with its id and its target or series. */
  private record Asked(String line, String id, String group) {}

  record Quality(double ndcg, double averagePrecision) {}

  @Override
  public String name() {
    return "similar-activity";
  }

  @Override
  public String description() {
    return "Finding molecules of the same measured activity, beside RDKit's Morgan fingerprints.";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ResultTable table =
        new ResultTable(
            "Molecules of the same activity",
            "case",
            "ranking",
            "NDCG@10",
            "MAP",
            "NDCG over Morgan's",
            "MAP over Morgan's",
            "NDCG by seed");
    List<Case> cases =
        List.of(
            new Case("diverse", "diverse", false, Integer.MAX_VALUE),
            new Case("series", "series", false, Integer.MAX_VALUE),
            new Case("diverse and PubChem", "diverse", true, CROWDED_LENGTH));
    for (Case each : settings.quick() ? cases.subList(1, 2) : cases) {
      new Run(each, settings).addTo(table);
    }
    return List.of(table);
  }

  private static final class Run {
    private final Case spec;
    private final Settings settings;
    private final Path corpus;
    private final List<Asked> queries;
    private final Qrels qrels;

    Run(Case spec, Settings settings) throws IOException {
      this.spec = spec;
      this.settings = settings;
      String prefix = "similarity/" + spec.set;
      List<String> molecules =
          new ArrayList<>(Corpora.lines(prefix + "-molecules.smi.gz", settings));
      if (spec.crowded) {
        molecules.addAll(BenchData.lines(settings, BenchData.PUBCHEM, QUICK_CROWD));
      }
      corpus = Files.write(settings.scratch().resolve("molecules.smi"), molecules);
      queries =
          Corpora.spaced(
                  Corpora.lines(prefix + "-queries.smi", settings),
                  settings.quick() ? QUICK_QUERIES : Integer.MAX_VALUE)
              .stream()
              .map(line -> new Asked(line, line.split("\t", -1)[1], line.split("\t", -1)[2]))
              .toList();
      qrels = Qrels.read(Source.of(settings.dataSet(prefix + "-qrels.txt")), new Notes());
    }

    void addTo(ResultTable table) throws IOException {
      List<String> lines = queries.stream().map(Asked::line).toList();
      int length = (int) Math.min(Integer.MAX_VALUE, spec.length + 1L);
      List<MorganRanking> peer =
          MorganRanking.of(corpus, lines, length, MorganRanking.USUAL_BITS, settings.scratch());
      List<Quality> morgan =
          IntStream.range(0, queries.size())
              .mapToObj(i -> judge(queries.get(i), peer.get(i).ids(), peer.get(i).ids()))
              .toList();
      Map<String, List<List<Quality>>> rankings = new LinkedHashMap<>();
      rankings.put("RDKit Morgan", List.of(morgan));
      List<List<Quality>> bySeed = new ArrayList<>();
      for (long seed : Corpora.seeds(settings)) {
        bySeed.add(resume("seed " + seed, () -> Corpora.train(corpus, seed, settings)));
      }
      rankings.put("similar", bySeed);
      if (!spec.crowded && !settings.quick()) {
        Supplier<Path> untrained =
            () -> Corpora.train(TrainingRequest.of(corpus).steps(0), settings);
        rankings.put("similar, untrained", List.of(resume("untrained", untrained)));
      }
      addRows(table, spec.name, rankings, query -> true);
      if (spec.name.equals("diverse")) {
        // The design was chosen on every second target, in the order of their names.
        List<String> targets = queries.stream().map(Asked::group).distinct().sorted().toList();
        addRows(
            table,
            "diverse, design half",
            rankings,
            query -> targets.indexOf(query.group) % 2 == 0);
        addRows(
            table, "diverse, other half", rankings, query -> targets.indexOf(query.group) % 2 == 1);
      }
    }

    private List<Quality> resume(String run, Supplier<Path> encoder) throws IOException {
      String key = spec.name + ", " + run + (settings.quick() ? ", quick" : "");
      return List.of(
          settings
              .journal()
              .resume(key, Quality[].class, () -> search(encoder.get()).toArray(Quality[]::new)));
    }

    /** The first hits are those of a search with default settings. */
    private List<Quality> search(Path encoder) throws IOException {
      List<Quality> qualities = new ArrayList<>();
      try (KindredCollection collection =
          Corpora.build(IndexRequest.of(corpus).encoder(encoder).train(false), settings)) {
        List<GraphRecord> graphs = spec.crowded ? List.of() : GraphFiles.readAll(corpus);
        float[][] scores =
            spec.crowded
                ? new float[0][]
                : Scan.scores(
                    collection, encoder, graphs, queries.stream().map(Asked::id).toList());
        for (Asked query : queries) {
          settings.progress().update("searching " + spec.name, qualities.size(), queries.size());
          SearchRequest.Builder request = SearchRequest.of(Query.id(query.id));
          List<String> first = Corpora.ids(collection.search(request.k(DEPTH + 1).build()));
          List<String> all =
              spec.crowded
                  ? Corpora.ids(collection.search(request.k(spec.length + 1).build()))
                  : ranked(graphs, scores[qualities.size()]);
          qualities.add(judge(query, first, all));
        }
      }
      return qualities;
    }

    private static List<String> ranked(List<GraphRecord> graphs, float[] scores) {
      return IntStream.range(0, scores.length)
          .boxed()
          .sorted(
              Comparator.<Integer>comparingDouble(i -> -scores[i])
                  .thenComparing(i -> graphs.get(i).id()))
          .map(i -> graphs.get(i).id())
          .toList();
    }

    private Quality judge(Asked query, List<String> first, List<String> all) {
      return new Quality(judged(query, first).ndcg(DEPTH), judged(query, all).averagePrecision());
    }

    private JudgedRanking judged(Asked query, List<String> ids) {
      return JudgedRanking.of(
          ids.stream().filter(id -> !id.equals(query.id)).limit(spec.length).toList(),
          requireNonNull(qrels.grades().get(query.id)));
    }

    private void addRows(
        ResultTable table,
        String name,
        Map<String, List<List<Quality>>> rankings,
        Predicate<Asked> part) {
      List<List<Quality>> peer = rankings.values().iterator().next();
      rankings.forEach(
          (ranking, runs) -> {
            double ndcg = mean(runs, part, Quality::ndcg);
            double map = mean(runs, part, Quality::averagePrecision);
            String bySeed =
                runs.stream()
                    .map(run -> "%.3f".formatted(mean(List.of(run), part, Quality::ndcg)))
                    .collect(Collectors.joining(" "));
            table.add(
                name,
                ranking,
                ndcg,
                map,
                ndcg / mean(peer, part, Quality::ndcg),
                map / mean(peer, part, Quality::averagePrecision),
                bySeed);
          });
    }

    private double mean(
        List<List<Quality>> runs, Predicate<Asked> part, ToDoubleFunction<Quality> measure) {
      return runs.stream()
          .flatMap(
              run ->
                  IntStream.range(0, queries.size())
                      .filter(i -> part.test(queries.get(i)))
                      .mapToObj(run::get))
          .mapToDouble(measure)
          .average()
          .orElse(0);
    }
  }
}
