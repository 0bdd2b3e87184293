package io.kindred.eval.collection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.eval.report.Journal;
import io.kindred.eval.trec.Qrels;
import io.kindred.index.IndexRequest;
import io.kindred.index.InvalidRequestException;
import io.kindred.index.Kind;
import io.kindred.index.KindredCollection;
import io.kindred.index.Mode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.Progress;
import io.kindred.storage.graph.Graph;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BudgetSweepTest {
  private static final int PATHS = 40;

  @TempDir static Path folder;
  private static KindredCollection collection;
  private static Inventory inventory;
  private final List<String> warnings = new ArrayList<>();

  private static Graph path(int nodes) {
    Graph.Builder path = Graph.undirected();
    IntStream.range(0, nodes).forEach(node -> path.addNode("C"));
    IntStream.range(1, nodes).forEach(node -> path.addEdge(node - 1, node, "1"));
    return path.build();
  }

  @BeforeAll
  static void indexPaths() throws IOException {
    IndexRequest.Builder request = IndexRequest.of().kind(Kind.GRAPHS).train(false).threads(1);
    for (int nodes = 1; nodes <= PATHS; nodes++) {
      request.graph("path " + nodes, path(nodes), Metadata.of(Map.of("Parity", nodes % 2)));
    }
    collection = KindredCollection.openOrCreate(folder);
    collection.index(request.build());
    inventory = Inventory.of(folder);
  }

  @AfterAll
  static void close() {
    collection.close();
  }

  private static EvaluatedSearch question(Mode mode, int k) {
    return new EvaluatedSearch(mode, k, null, null, Duration.ofMinutes(1));
  }

  private static NamedQuery stored(int nodes) {
    return inventory.sample(1, ("path " + nodes)::equals, new Random(1)).get(0);
  }

  private SweepResult sweep(EvaluatedSearch question, List<NamedQuery> queries, Judge judge)
      throws IOException {
    BudgetSweep.Listeners listeners = new BudgetSweep.Listeners(Progress.NONE, warnings::add);
    return new BudgetSweep(collection, question, new Journal(null), listeners).run(queries, judge);
  }

  @Test
  void recommendsTheSmallestBudgetThatReachesTheRecall() throws IOException {
    EvaluatedSearch similar = question(Mode.SIMILAR, 3);
    List<NamedQuery> queries = inventory.sample(PATHS, id -> true, new Random(1));
    SweepResult result = sweep(similar, queries, new ExactJudge(collection, similar, null));
    assertEquals(List.of(3, 6, 12, 24, 0, 0), result.trials().stream().map(Trial::budget).toList());
    assertEquals(1, result.trials().get(5).recall(), 1e-9);
    int chosen = result.trials().indexOf(result.recommend(1).orElseThrow());
    assertTrue(chosen > 0 && result.trials().get(chosen - 1).recall() < 1);
  }

  @Test
  void theExactJudgeCountsTiesWithTheLastHit() {
    Judge judge = new ExactJudge(collection, question(Mode.EDIT, 1), null);
    assertEquals(Set.of("path 4", "path 5", "path 6"), judge.grades(stored(5)).keySet());
  }

  @Test
  void judgesByAColumnAndLeavesTheQueryItselfOut() throws IOException {
    // The four longest paths inside path 10 are 9, 8, 7 and 6; 19 other paths are even.
    SweepResult result =
        sweep(question(Mode.INSIDE, 4), List.of(stored(10)), Judge.byColumn("parity", inventory));
    assertEquals(0.5, result.trials().get(0).recall());
    assertEquals((1 / 2.0 + 2 / 4.0) / 19, result.trials().get(0).scores().get("map"), 1e-12);
    assertTrue(result.advice(0.9).startsWith("No setting reaches"));
    assertThrows(InvalidRequestException.class, () -> Judge.byColumn("colour", inventory));
  }

  @Test
  void judgesByQrelsAndWarnsOfWhatIsLeftOut() throws IOException {
    List<NamedQuery> queries = List.of(stored(10), stored(11));
    Qrels qrels = new Qrels("q", Map.of("path%2010", Map.of("path%208", 1, "gone", 1)));
    Judge judge = Judge.byQrels(qrels, queries, inventory, warnings::add);
    SweepResult result = sweep(question(Mode.INSIDE, 4), queries, judge);
    assertEquals(0.25, result.trials().get(0).scores().get("map"));
    assertEquals(
        List.of(
            "judged items that the collection lacks, and so misses: 'gone'",
            "queries without a relevant item, left out: 'path 11'"),
        warnings);
    assertThrows(
        InputException.class,
        () -> Judge.byQrels(qrels, List.of(stored(3)), inventory, warnings::add));
  }
}
