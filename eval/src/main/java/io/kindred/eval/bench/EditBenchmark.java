package io.kindred.eval.bench;

import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;

/** Finds all graphs within an edit distance, beside AStar-BMao if its program is at hand. */
final class EditBenchmark implements Experiment {
  /** Names the {@code ged} program of AStar-BMao. */
  private static final String VARIABLE = "KINDRED_ASTAR";

  private static final String GRAPHS = "oracles/hiv-graphs.txt.gz";
  private static final String QUERIES = "oracles/hiv-edit-queries.txt";
  private static final int QUICK_LINES = 50_000;
  private static final int PEER_RUNS = 3;
  private static final Pattern PEER_RESULT =
      Pattern.compile("Total time: ([\\d,]+) \\(microseconds\\).*#matches: (\\d+)");

  private record PeerRun(double seconds, long hits) {}

  @Override
  public String name() {
    return "edit";
  }

  @Override
  public String description() {
    return "edit distance within 2, 4 and 6 on 41,127 graphs, beside the AStar-BMao in $"
        + VARIABLE;
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    Path graphs = settings.scratch().resolve("graphs.txt");
    Files.write(graphs, BenchData.lines(settings, GRAPHS, QUICK_LINES));
    Path queryFile = settings.data().resolve(QUERIES);
    List<GraphRecord> queries = GraphFiles.readAll(queryFile);
    Path folder = settings.scratch().resolve("collection");
    BenchData.build(folder, IndexRequest.of(graphs).train(false).progress(settings.progress()));
    String peer = System.getenv(VARIABLE);
    ResultTable table =
        new ResultTable(
            "Seconds for "
                + queries.size()
                + " queries"
                + (peer == null ? "; set " + VARIABLE + " for the peer" : ""),
            "within",
            "hits",
            "verified",
            "all threads",
            "1 thread",
            "AStar-BMao",
            "its hits",
            "ratio");
    try (KindredCollection collection = KindredCollection.open(folder)) {
      // The widest search reaches all of the code, and so warms it up for the others.
      Timings.warm(
          queries.size(),
          1,
          settings.quick(),
          i -> collection.search(request(queries.get(i), 6, 1)));
      for (int distance : new int[] {2, 4, 6}) {
        settings.progress().update("searching within " + distance, 0, 0);
        SearchResult[] results = new SearchResult[queries.size()];
        List<Double> seconds = new ArrayList<>();
        for (int threads : new int[] {BenchData.PROCESSORS, 1}) {
          IntConsumer search =
              i -> results[i] = collection.search(request(queries.get(i), distance, threads));
          seconds.add(Timings.warm(queries.size(), 1, settings.quick(), search).wallSeconds());
        }
        PeerRun theirs = peer == null ? null : runPeer(peer, graphs, queryFile, distance);
        table.add(
            distance,
            Arrays.stream(results).mapToLong(SearchResult::total).sum(),
            Arrays.stream(results).mapToLong(SearchResult::verified).sum(),
            seconds.get(0),
            seconds.get(1),
            theirs == null ? "" : theirs.seconds,
            theirs == null ? "" : theirs.hits,
            theirs == null ? "" : theirs.seconds / seconds.get(1));
      }
    }
    return List.of(table);
  }

  private static SearchRequest request(GraphRecord query, int distance, int threads) {
    SearchRequest.Builder request = SearchRequest.of(Query.graph(query.graph())).mode(Mode.EDIT);
    return request.maxDistance(distance).threads(threads).build();
  }

  /** The middle of three runs, by the peer's own clock, which leaves out reading the files. */
  private static PeerRun runPeer(String program, Path graphs, Path queries, int distance)
      throws IOException {
    List<String> command =
        new ArrayList<>(List.of(program, "-m", "search", "-p", "astar", "-l", "BMao"));
    Collections.addAll(
        command, "-d", graphs.toString(), "-q", queries.toString(), "-t", "" + distance);
    List<PeerRun> runs = new ArrayList<>();
    while (runs.size() < PEER_RUNS) {
      var result = PEER_RESULT.matcher(String.join(" ", Programs.run(command)));
      if (!result.find()) {
        throw new KindredException(program + " printed no total time; is it AStar-BMao's ged?");
      }
      double micros = Double.parseDouble(result.group(1).replace(",", ""));
      runs.add(new PeerRun(micros / 1e6, Long.parseLong(result.group(2))));
    }
    runs.sort(Comparator.comparingDouble(PeerRun::seconds));
    return runs.get(PEER_RUNS / 2);
  }
}
