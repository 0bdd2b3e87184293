package io.kindred.eval.bench;

import io.kindred.embedders.Encoder;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.monotone.MonotoneEncoderType;
import io.kindred.embedders.retrieval.Pieces;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.index.SearchResult;
import io.kindred.index.match.ExactRelevance;
import io.kindred.storage.KindredException;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphFiles;
import io.kindred.storage.graph.read.GraphRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** What each screen of {@code contains} saves, on labelled, unlabelled and dense graphs. */
final class ScreenBenchmark implements Experiment {
  /** A corpus of pieces of a data set's graphs. */
  private record Case(String name, String data, boolean labelled) {}

  private static final List<Case> CASES =
      List.of(
          new Case("HIV molecules", "graphs/molecules/hiv.smi.gz", true),
          new Case("PTC-FR, no labels", "graphs/tu/PTC_FR", false),
          new Case("COX2, no labels", "graphs/tu/COX2", false),
          new Case("PROTEINS", "graphs/tu/PROTEINS", true),
          new Case("IMDB-BINARY", "graphs/tu/IMDB-BINARY", false));

  private static final int GRAPHS = 10_000;
  private static final int QUERIES = 100;
  private static final int QUICK_DIVISOR = 25;
  private static final int QUICK_STEPS = 5;

  @Override
  public String name() {
    return "screens";
  }

  @Override
  public String description() {
    return "contains by scan, by the screen of counts, and with a monotone encoder";
  }

  @Override
  public List<ResultTable> run(Settings settings) throws IOException {
    ResultTable table =
        new ResultTable(
            "Counting all hits: the share of true hits among the graphs verified, and ms a query",
            "data",
            "scan share",
            "counts share",
            "monotone share",
            "scan ms",
            "counts ms",
            "monotone ms");
    for (Case data : settings.quick() ? CASES.subList(1, 2) : CASES) {
      measure(data, settings, table);
    }
    return List.of(table);
  }

  private static void measure(Case data, Settings settings, ResultTable table) throws IOException {
    List<Graph> sources = new ArrayList<>();
    for (GraphRecord record : GraphFiles.readAll(settings.data().resolve(data.data))) {
      sources.add(data.labelled ? record.graph() : withoutLabels(record.graph()));
    }
    Random random = new Random(settings.seed());
    int divisor = settings.quick() ? QUICK_DIVISOR : 1;
    List<Graph> corpus = pieces(sources, GRAPHS / divisor, () -> 16 + random.nextInt(10), random);
    List<Graph> queries = pieces(sources, QUERIES / divisor, () -> 6 + random.nextInt(10), random);
    TrainingSettings training =
        TrainingSettings.seeded(settings.seed()).withProgress(settings.progress());
    Encoder<Graph> monotone =
        new MonotoneEncoderType()
            .train(
                corpus,
                ExactRelevance.containment(),
                settings.quick() ? training.withSteps(QUICK_STEPS) : training);
    Path file = Files.write(settings.scratch().resolve("monotone.kenc"), monotone.toBytes());

    IndexRequest.Builder request = IndexRequest.of().train(false);
    for (int i = 0; i < corpus.size(); i++) {
      request.graph(Integer.toString(i), corpus.get(i), Metadata.EMPTY);
    }
    Path folder = settings.scratch().resolve("collection");
    BenchData.build(folder, request);
    try (KindredCollection collection = KindredCollection.open(folder)) {
      Pass counts = Pass.of(collection, queries, false, settings);
      Pass scan = Pass.of(collection, queries, true, settings);
      collection.index(IndexRequest.of().encoder(file).build());
      Pass both = Pass.of(collection, queries, false, settings);
      if (scan.hits != counts.hits || scan.hits != both.hits) {
        throw new KindredException("a screen changed the hits on " + data.name);
      }
      table.add(
          data.name, scan.share, counts.share, both.share, scan.millis, counts.millis, both.millis);
    }
  }

  private record Pass(long hits, double share, double millis) {
    static Pass of(
        KindredCollection collection, List<Graph> queries, boolean scan, Settings settings)
        throws IOException {
      SearchResult[] results = new SearchResult[queries.size()];
      IntConsumer count =
          i -> {
            SearchRequest.Builder request =
                SearchRequest.of(Query.graph(queries.get(i))).mode(Mode.CONTAINS);
            results[i] = collection.search(request.count().exhaustive(scan).threads(1).build());
          };
      Timings timings = Timings.warm(queries.size(), 1, settings.quick(), count);
      long hits = Arrays.stream(results).mapToLong(SearchResult::total).sum();
      long verified = Arrays.stream(results).mapToLong(SearchResult::verified).sum();
      return new Pass(hits, (double) hits / verified, timings.meanMillis());
    }
  }

  private static List<Graph> pieces(
      List<Graph> sources, int count, IntSupplier nodes, Random random) {
    return random
        .ints(count, 0, sources.size())
        .mapToObj(
            i -> new Pieces(sources.get(i)).cut(Pieces.Size.ofNodes(nodes.getAsInt()), random))
        .toList();
  }

  private static Graph withoutLabels(Graph graph) {
    Graph.Builder bare = Graph.undirected();
    IntStream.range(0, graph.nodeCount()).forEach(node -> bare.addNode(""));
    IntStream.range(0, graph.edgeCount())
        .forEach(e -> bare.addEdge(graph.source(e), graph.target(e), ""));
    return bare.build();
  }
}
