package io.kindred.index.match;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.Edit;
import io.kindred.index.EditCosts;
import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.RandomGraphs;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestSeed.class)
class EditSearchTest {
  private static final double[] PRICES = {0, 0.1, 0.5, 1, 1, 2, 3.7, 10, 1.0 / 3};

  private final Effort effort = new Effort(Deadline.NONE);

  @Test
  void agreesWithBruteForceAtAnyCosts() {
    for (int round = 0; round < 900; round++) {
      Random random = TestSeed.random();
      EditCosts costs = EditCosts.UNIT;
      for (EditCosts.Operation operation : EditCosts.Operation.values()) {
        costs = costs.with(operation, round % 3 == 0 ? 1 : PRICES[random.nextInt(PRICES.length)]);
      }
      CostUnits units = new CostUnits(costs);
      Graph query = RandomGraphs.any(random, 5);
      EditSearch search = new EditSearch(query, units);
      for (Graph hit :
          List.of(RandomGraphs.any(random, 5), RandomGraphs.subgraphOf(random, query))) {
        String story = "round " + round + ": " + query + " to " + hit + " at " + costs;
        double expected = BruteForce.editDistance(query, hit, costs);
        byte[] stored = GraphCodec.encode(hit);
        assertEquals(Decision.YES, search.load(stored, 0).within(0, CostUnits.UNLIMITED, effort));
        long distance = search.upper();
        assertEquals(expected, units.toDistance(distance), 1e-8, story);
        List<Edit> edits = EditScript.of(query, hit, search.mapping(), costs);
        assertEquals(expected, edits.stream().mapToDouble(Edit::cost).sum(), 1e-8, story);

        assertEquals(Decision.YES, search.load(stored, 0).within(0, distance, effort), story);
        long tooLittle = distance - CostUnits.GRAIN;
        assertEquals(Decision.NO, search.load(stored, 0).within(0, tooLittle, effort), story);
        assertTrue(search.lower() <= distance, story);
        search.load(stored, 0).estimate(effort);
        assertTrue(search.lower() <= distance && distance <= search.upper(), story);

        MappingSearch local = new MappingSearch(query, units);
        long first = local.improve(stored, 0, null, 1, effort);
        long upper = local.improve(stored, 0, local.mapping(), 20, effort);
        assertTrue(distance <= upper && upper <= first, story);
        edits = EditScript.of(query, hit, local.mapping(), costs);
        assertEquals(
            units.toDistance(upper), edits.stream().mapToDouble(Edit::cost).sum(), 1e-8, story);
      }
    }
  }

  @Test
  void aQueryWithTooManyEdgeLabelsForOneWordIsStillExact() {
    Graph.Builder star = Graph.undirected();
    int centre = star.addNode("");
    for (int leaf = 0; leaf < 70; leaf++) {
      star.addEdge(centre, star.addNode(""), "e" + leaf);
    }
    Graph query = star.build();
    Graph hit = RandomGraphs.renumbered(new Random(1), star.addEdge(3, 4, "x").build());
    CostUnits units = new CostUnits(EditCosts.UNIT);
    EditSearch search = new EditSearch(query, units).load(GraphCodec.encode(hit), 0);
    assertEquals(Decision.YES, search.within(0, CostUnits.UNLIMITED, effort));
    assertEquals(1, units.toDistance(search.upper()));
  }

  @Test
  void runningOutOfEffortLeavesBounds() {
    Random random = new Random(5);
    Graph query = RandomGraphs.of(random, 40, false);
    byte[] hit = GraphCodec.encode(RandomGraphs.of(random, 40, false));
    EditSearch search = new EditSearch(query, new CostUnits(EditCosts.UNIT)).load(hit, 0);
    search.estimate(effort);
    assertEquals(Decision.UNDECIDED, search.within(0, CostUnits.UNLIMITED, effort.allow(20_000)));
    assertTrue(0 < search.lower() && search.lower() < search.upper());
  }

  @Test
  void aGraphTooLargeToSearchIsStillRuledOutByItsSize() {
    Random random = new Random(1);
    byte[] huge = GraphCodec.encode(RandomGraphs.dense(random, EditSearch.MAX_SIZE + 1, 0));
    EditSearch search =
        new EditSearch(RandomGraphs.dense(random, 5, 1), new CostUnits(EditCosts.UNIT));
    assertEquals(Decision.NO, search.load(huge, 0).within(0, 100, effort));
    assertEquals(Decision.UNDECIDED, search.load(huge, 0).within(0, CostUnits.UNLIMITED, effort));
  }

  @Test
  void decimalCostsAddUpExactly() {
    CostUnits units = new CostUnits(EditCosts.parse("node-insert=0.1, edge-insert=0.2"));
    assertEquals(0.3, units.toDistance(units.nodeInsert + units.edgeInsert));
    assertEquals(units.nodeInsert + units.edgeInsert, units.atMost(0.3));
  }
}
