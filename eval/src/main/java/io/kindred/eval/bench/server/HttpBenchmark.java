package io.kindred.eval.bench.server;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.eval.bench.BenchData;
import io.kindred.eval.bench.Timings;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.json.JsonText;
import io.kindred.server.KindredServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.apache.lucene.util.IOUtils;

/** Runs the containment benchmark's queries over HTTP and in the process, in turns. */
public final class HttpBenchmark implements Experiment {
  private static final int QUICK_MOLECULES = 1000;
  private static final int QUICK_QUERIES = 30;

  /** The first turn lets the compiler settle on the server's code; the last is reported. */
  private static final int TURNS = 2;

  @Override
  public String name() {
    return "http";
  }

  @Override
  public String description() {
    return "the 1,615 containment queries over HTTP, beside the same in the process";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    List<String> queries = BenchData.lines(settings, BenchData.CONTAINS_QUERIES, QUICK_QUERIES);
    List<String> molecules = BenchData.lines(settings, BenchData.PUBCHEM, QUICK_MOLECULES);
    Path folder =
        Served.collection(settings.scratch(), Served.smiles(molecules, molecules.size()), settings);
    ResultTable table =
        new ResultTable(
            "HTTP beside the Java API",
            "work",
            "clients",
            "in process, queries/s",
            "HTTP, queries/s",
            "ratio",
            "added median ms",
            "totals that differ");
    Queue<Client> connections = new ConcurrentLinkedQueue<>();
    try (KindredCollection collection = KindredCollection.open(folder);
        KindredServer server = Served.start(folder, problem -> {})) {
      for (boolean count : new boolean[] {true, false}) {
        for (int clients : IntStream.of(1, BenchData.PROCESSORS).distinct().toArray()) {
          settings.progress().update("searching with " + clients + " clients", 0, 0);
          // An idle connection would time out, so each row has its own.
          IOUtils.close(connections);
          connections.clear();
          for (int i = 0; i < clients; i++) {
            connections.add(new Client(server.url()));
          }
          new Row(queries, count, clients, collection, connections)
              .measure(settings.quick(), table);
        }
      }
    } finally {
      IOUtils.close(connections);
    }
    return List.of(table);
  }

  private record Row(
      List<String> queries,
      boolean count,
      int clients,
      KindredCollection collection,
      Queue<Client> connections) {
    void measure(boolean quick, ResultTable table) throws IOException {
      int size = queries.size();
      long[] totals = new long[size];
      Client.Reply[] replies = new Client.Reply[size];
      for (int turn = quick ? TURNS : 1; turn <= TURNS; turn++) {
        Timings remote =
            Timings.warm(size, clients, quick, i -> replies[i] = overHttp(queries.get(i)));
        Timings local =
            Timings.warm(size, clients, quick, i -> totals[i] = inProcess(queries.get(i)));
        if (turn == TURNS) {
          table.add(
              count ? "count all hits" : "top 10",
              clients,
              size / local.wallSeconds(),
              size / remote.wallSeconds(),
              local.wallSeconds() / remote.wallSeconds(),
              remote.medianMillis() - local.medianMillis(),
              differences(totals, replies));
        }
      }
    }

    private int differences(long[] totals, Client.Reply[] replies) throws IOException {
      int different = 0;
      for (int i = 0; i < totals.length; i++) {
        JsonNode reply = replies[i].json();
        different +=
            (count ? reply.at("/total/value").asLong() : reply.path("hits").size()) == totals[i]
                ? 0
                : 1;
      }
      return different;
    }

    /** As in the server, a search that is alone may take further threads. */
    private long inProcess(String smiles) {
      SearchRequest.Builder request = SearchRequest.of(Query.smiles(smiles)).mode(Mode.CONTAINS);
      request.threads(clients == 1 ? BenchData.PROCESSORS : 1);
      SearchResult result = collection.search((count ? request.count() : request).build());
      return count ? result.total() : result.hits().size();
    }

    private Client.Reply overHttp(String smiles) {
      Client client = connections.remove();
      try {
        return client.post(
            Client.COLLECTION + "/search",
            JsonText.object(
                "query", Map.of("smiles", smiles), "mode", Mode.CONTAINS, "count", count));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        connections.add(client);
      }
    }
  }
}
