package io.kindred.eval.experiment.graphhash.protocol;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.embedders.retrieval.NodeEncoder;
import io.kindred.embedders.retrieval.Pieces;
import io.kindred.embedders.train.Relevance;
import io.kindred.eval.experiment.Experiment;
import io.kindred.eval.report.ResultTable;
import io.kindred.index.IndexRequest;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.index.Query;
import io.kindred.index.SearchRequest;
import io.kindred.storage.Metadata;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProtocolTest {
  @TempDir static Path folder;
  private static Experiment.Settings settings;

  @BeforeAll
  static void writeSources() throws IOException {
    settings = Sources.quickSettings(folder);
  }

  private static Map<String, ResultTable> run(String name) throws IOException {
    Experiment experiment =
        Cases.experiments().stream()
            .filter(row -> row.name().equals(name))
            .findFirst()
            .orElseThrow();
    return experiment.run(settings).stream().collect(Collectors.toMap(ResultTable::title, t -> t));
  }

  private static CaseRun quickRun(RelevanceRule criterion) {
    return new CaseRun(new Case("PTC_FR", criterion, 0, 0, 0).quick(), settings);
  }

  @Test
  void comparesAllMethodsAndResumesWithTheSameFigures() throws IOException {
    Map<String, ResultTable> tables = run("graphhash-contains");
    assertEquals(
        1, tables.get("Kindred's exact search").number("PTC-FR, containment", "MAP"), 1e-9);
    ResultTable areas = tables.get("PTC-FR, containment: areas");
    assertEquals(7, areas.rows().size());
    double scan = areas.number("random choice", "MAP of the scan");
    assertEquals(scan / 2, areas.number("random choice", "MAP area"), 0.08);
    assertTrue(areas.number("Kindred --approximate", "MAP area") > scan / 2);
    // Times never repeat, so equal curves were read back.
    assertEquals(
        tables.get("PTC-FR, containment").rows(),
        run("graphhash-contains").get("PTC-FR, containment").rows());
  }

  @ParameterizedTest
  @EnumSource(names = {"EDIT", "EQUAL_EDIT"})
  void theExactSearchFindsJustTheLabelledGraphs(RelevanceRule criterion) throws IOException {
    CaseRun run = quickRun(criterion);
    Dataset data = Generator.generate(run);
    ExactPipeline exact = ExactPipeline.measure(run, data);
    assertEquals(1, exact.map(), 1e-9);
    assertTrue(exact.verified() < 1);
    assertEquals(0, data.undecided());
  }

  @Test
  void noTrainingSeesAHeldOutQuery() throws IOException {
    Dataset data = Generator.generate(quickRun(RelevanceRule.CONTAINS));
    Dataset.Splits splits = data.splits();
    IsomorphismClasses queries = new IsomorphismClasses();
    Stream.of(splits.training(), splits.validation(), splits.test())
        .flatMap(List::stream)
        .forEach(query -> queries.add(query.graph()));
    assertEquals(25, queries.graphs().size());
    assertEquals(300, data.graphs());

    Relevance own = new Withholding(splits, RelevanceRule.CONTAINS);
    Random random = new Random(1);
    Graph test = splits.test().get(0).graph();
    Graph renumbered = new Pieces(test).cut(Pieces.Size.ofNodes(test.nodeCount()), random);
    assertTrue(Arrays.stream(own.distances(renumbered, data.sample(), 0)).allMatch(Double::isNaN));
    Relevance paper = new TrainingSplit(data, RelevanceRule.CONTAINS);
    for (Graph target : data.sample()) {
      Graph query = paper.queryFor(target, random).orElseThrow();
      assertTrue(queries.find(query) < splits.training().size());
      List<Graph> one = List.of(target);
      assertEquals(own.distances(query, one, 0)[0] == 0, paper.distances(query, one, 0)[0] == 0);
    }
  }

  @Test
  void theApproximateCurveIsThatOfARealCollection() throws IOException {
    CaseRun run = quickRun(RelevanceRule.CONTAINS);
    Dataset data = Generator.generate(run);
    NodeEncoder encoder =
        run.encoder(
            data, new Withholding(data.splits(), RelevanceRule.CONTAINS), run.defaultTraining());
    EmbeddedCorpus corpus = EmbeddedCorpus.of(data, encoder);
    Retriever buckets = Retriever.byCollisions(corpus.graphs(), corpus.ranking());
    IndexRequest.Builder graphs = IndexRequest.of().kind(Kind.GRAPHS).threads(1);
    graphs.encoder(Files.write(folder.resolve("own.encoder"), encoder.toBytes()));
    int size = data.distinct().size();
    IntStream.range(0, size)
        .forEach(i -> graphs.graph("" + i, data.distinct().get(i), Metadata.EMPTY));
    try (KindredCollection collection = KindredCollection.openOrCreate(folder.resolve("real"))) {
      collection.index(graphs.build());
      for (Dataset.Judged query : data.splits().test()) {
        SearchRequest.Builder request = SearchRequest.of(Query.graph(query.graph())).all();
        request.mode(Mode.CONTAINS).approximate(true).encoder("own").candidates(size / 5);
        BitSet real = new BitSet();
        collection
            .search(request.build())
            .hits()
            .forEach(hit -> real.set(Integer.parseInt(hit.id())));
        BitSet inMemory = buckets.retrieve(Embedded.of(query.graph(), encoder), 200);
        assertEquals(inMemory.cardinality(), real.cardinality());
        // The two break ties for the last places by different numberings.
        real.and(inMemory);
        assertTrue(real.cardinality() >= 0.7 * inMemory.cardinality());
      }
    }
  }

  @Test
  void ablatesEachKnob() throws IOException {
    Map<String, ResultTable> tables = run("graphhash-ablations");
    assertEquals(5, tables.size());
    double ratio = tables.get("PTC-FM, containment: dimension").number("10", "sorted over aligned");
    assertTrue(
        ratio > 0 && ratio < 1,
        "the sorted distance is a lower bound, and in ten dimensions a strict one");
  }

  @Test
  void eachChangeOfTheEncoderOrTheTablesChangesTheFigures() throws IOException {
    Map<String, ResultTable> tables = run("graphhash-limits");
    ResultTable encoders = tables.get("COX2, containment: Kindred's encoder");
    assertEquals(3, Set.copyOf(encoders.column("MAP of the scan")).size());
    ResultTable ideal = tables.get("COX2, containment: faultless hashing");
    assertEquals(4, Set.copyOf(ideal.column("MAP area")).size());
  }

  @Test
  void trainsAnEnsembleAtEachStage() throws IOException {
    ResultTable table = run("exchangeability").get("COX2, containment: exchangeability");
    assertNotEquals(table.number("0 steps", "mean value"), table.number("1 steps", "mean value"));
  }
}
