package io.kindred.index.match;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.SplitMix64;
import io.kindred.storage.TestSeed;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.PackedGraph;
import io.kindred.storage.graph.RandomGraphs;
import io.kindred.storage.graph.chem.Smiles;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Small pairs never get hard, so each stage of the hard pairs' search is run on them directly. */
@ExtendWith(TestSeed.class)
class FilteredSearchTest {
  private static final int ROUNDS = Integer.getInteger("kindred.test.rounds", 300);

  private final Effort effort = new Effort(Deadline.NONE);

  /** Each kind of pair gives another rule work to do. */
  enum Pairs {
    /** Loops, parallel edges, directions and labels. */
    ANY,
    /** Dead ends with a distant cause. */
    SPARSE,
    /** Twins on both sides. */
    TWINS,
    /** Small parts that only just fit. */
    PARTS;

    Graph host(Random random) {
      return switch (this) {
        case ANY -> RandomGraphs.any(random, 7);
        case SPARSE -> forest(random, 11, 11, 4);
        case TWINS -> blownUp(random, 8);
        case PARTS -> forest(random, 8, 8, 1);
      };
    }

    Graph pattern(Random random, Graph host) {
      return switch (this) {
        case ANY ->
            random.nextBoolean()
                ? RandomGraphs.subgraphOf(random, host)
                : RandomGraphs.any(random, 4);
        case SPARSE -> forest(random, 5 + random.nextInt(4), 8, 1);
        case TWINS -> blownUp(random, 4 + random.nextInt(2));
        case PARTS -> forest(random, 5 + random.nextInt(3), 3, 0);
      };
    }
  }

  /** Trees of at most so many nodes, with some further edges. */
  private static Graph forest(Random random, int nodes, int largest, int extra) {
    Graph.Builder graph = Graph.undirected();
    for (int node = 0, root = 0; node < nodes; node++) {
      graph.addNode(random.nextInt(6) == 0 ? "N" : "C");
      if (node - root == largest || random.nextInt(4 * largest) == 0) {
        root = node;
      }
      if (node > root) {
        graph.addEdge(random.nextInt(root, node), node, "");
      }
    }
    for (int left = random.nextInt(extra + 1); left > 0; left--) {
      int node = random.nextInt(1, nodes);
      graph.addEdge(random.nextInt(node), node, "");
    }
    return graph.build();
  }

  /** A graph of four nodes, each of which has become a clique or an independent set. */
  private static Graph blownUp(Random random, int nodes) {
    int[] groups = random.ints(nodes, 0, 4).toArray();
    int[] edges = random.ints(16, 0, 5).toArray();
    int labelled = random.nextInt(8);
    Graph.Builder graph = Graph.undirected();
    for (int node = 0; node < nodes; node++) {
      graph.addNode(groups[node] == labelled || random.nextInt(12) == 0 ? "N" : "");
      for (int other = 0; other < node; other++) {
        int low = Math.min(groups[node], groups[other]);
        int edge = edges[4 * low + groups[node] + groups[other] - low];
        if (edge > 1) {
          graph.addEdge(other, node, "1");
          graph.addEdge(other, node, random.nextInt(8) == 0 ? "2" : "1");
        }
      }
    }
    return graph.build();
  }

  @ParameterizedTest
  @EnumSource
  void everyStageAgreesWithBruteForce(Pairs pairs) {
    int hits = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Random random = TestSeed.random();
      Graph host = pairs.host(random);
      Graph pattern = pairs.pattern(random, host);
      boolean induced = round % 3 == 0;
      String story = pattern + (induced ? " induced in " : " in ") + host;
      Set<List<Integer>> expected = BruteForce.matches(host, pattern, induced);
      hits += expected.isEmpty() ? 0 : 1;
      GraphPair pair = new GraphPair(pattern).load(GraphCodec.encode(host), 0);
      MatchPlan plan = new MatchPlan();
      plan.compile(pair.query(), null);
      checkStages(plan, pair.stored(), induced, expected, story);

      RandomDemands demands = new RandomDemands(plan, random.nextLong(), round % 2 == 0);
      plan.compile(pair.query(), null, demands);
      expected = expected.stream().filter(demands::hold).collect(toSet());
      checkStages(plan, pair.stored(), induced, expected, story + " with " + demands);
    }
    assertTrue(hits > ROUNDS / 10 && hits < ROUNDS * 9 / 10, "both answers must occur: " + hits);
  }

  /** States repeat only in hosts too large for brute force, so the other search is the judge. */
  @Test
  void packingAgreesWithBacktrackingOnLargerPairs() {
    for (int round = 0; round < ROUNDS; round++) {
      Random random = TestSeed.random();
      Graph host = forest(random, 16, 16, 2);
      Graph pattern = forest(random, 11 + random.nextInt(3), 3, 0);
      GraphPair pair = new GraphPair(pattern).load(GraphCodec.encode(host), 0);
      MatchPlan plan = new MatchPlan();
      plan.compile(pair.query(), null);
      Domains domains = new Domains();
      domains.reset(plan.size, host.nodeCount());
      if (new CandidateFilter(false, domains).run(plan, pair.stored(), effort) == Decision.YES) {
        PartialMatch match = new PartialMatch(plan, pair.stored(), domains, false);
        FailingSetSearch search = new FailingSetSearch(match);
        assertEquals(
            search.find(effort), new PartPacking(match, search).find(effort), pattern + " " + host);
      }
    }
  }

  private void checkStages(
      MatchPlan plan, PackedGraph host, boolean induced, Set<List<Integer>> all, String story) {
    for (int wanted : new int[] {0, 3, Integer.MAX_VALUE}) {
      Matches matches = new Matches(wanted);
      assertEquals(Decision.YES, new FilteredSearch(induced).count(plan, host, effort, matches));
      assertEquals(all.size(), matches.count(), story);
      assertEquals(Math.min(wanted, all.size()), matches.mappings().size(), story);
      assertEquals(matches.mappings().size(), distinct(matches).size(), story);
      assertTrue(all.containsAll(distinct(matches)), story);
    }
    Domains domains = new Domains();
    domains.reset(plan.size, host.nodeCount());
    if (new CandidateFilter(induced, domains).run(plan, host, effort) == Decision.NO) {
      assertEquals(Set.of(), all, story);
      return;
    }
    PartialMatch match = new PartialMatch(plan, host, domains, induced);
    FailingSetSearch search = new FailingSetSearch(match);
    checkAnswer(search.find(effort), match, all, story);
    match.smallDomain = 0;
    checkAnswer(search.find(effort), match, all, story + ", not narrowing ahead");
    Matches counted = new Matches(0);
    search.enumerate(effort, new FilteredSearch.Tally(plan, counted));
    assertEquals(all.size(), counted.count(), story + ", not narrowing ahead");
    // A restart, which has the failures of an unfinished run to go by.
    search.find(effort.part(5));
    search.skipHostTwins();
    checkAnswer(search.find(effort), match, all, story + ", skipping twins");
    PartPacking packing = new PartPacking(match, search);
    packing.find(effort.part(40));
    Decision packed = packing.find(effort);
    if (plan.isLocal() || packed != Decision.UNDECIDED) {
      checkAnswer(packed, match, all, story + ", packed");
    }
  }

  private static void checkAnswer(
      Decision decision, PartialMatch match, Set<List<Integer>> all, String story) {
    assertEquals(all.isEmpty() ? Decision.NO : Decision.YES, decision, story);
    assertTrue(all.isEmpty() || all.contains(list(match.plan.mapping(match.images))), story);
  }

  private static Set<List<Integer>> distinct(Matches matches) {
    return matches.mappings().stream().map(FilteredSearchTest::list).collect(toSet());
  }

  private static List<Integer> list(int[] mapping) {
    return Arrays.stream(mapping).boxed().toList();
  }

  /**
   * Forbids some images, some images of edges and, unless local, some images of all steps so far.
   */
  private record RandomDemands(MatchPlan plan, long seed, boolean isLocal) implements Demands {
    boolean hold(List<Integer> mapping) {
      int[] images =
          IntStream.range(0, plan.size).map(i -> mapping.get(plan.steps[i].node)).toArray();
      return IntStream.range(0, plan.size).allMatch(step -> admits(step, images));
    }

    private boolean passes(long key) {
      return SplitMix64.mix(seed + key) % 10 != 0;
    }

    @Override
    public boolean admits(int step, int[] images) {
      for (int arc = plan.firstArc(step); arc < plan.endArc(step); arc++) {
        int other = plan.stepAlong(arc);
        if (other <= step && !joins(step, images[step], other, images[other])) {
          return false;
        }
      }
      return allows(step, images[step])
          && (isLocal || passes(Arrays.hashCode(Arrays.copyOf(images, step + 1))));
    }

    @Override
    public boolean allows(int step, int image) {
      return passes(-100L * step - image);
    }

    @Override
    public boolean joins(int step, int image, int other, int otherImage) {
      return passes((101L * step + image + 7) * (101L * other + otherImage + 7));
    }

    @Override
    public boolean alike(int node, int other) {
      return false;
    }
  }

  @Test
  void insideCountsTheMatchesOfTheStoredGraph() {
    Matches matches = new Matches(10);
    new InsideMatcher(Smiles.parse("OCCO"), false)
        .count(GraphCodec.encode(Smiles.parse("CO")), 0, effort, matches);
    assertEquals(Set.of(List.of(1, 0, -1, -1), List.of(-1, -1, 0, 1)), distinct(matches));
  }

  @Test
  void aCountTooLargeToHoldStopsAtItsLimit() {
    assertEquals(1000L * 999 * 998 * 997 * 996, starsInAStar(5));
    assertEquals(Matches.MOST, starsInAStar(6));
    assertEquals(Matches.MOST, starsInAStar(100));
  }

  private long starsInAStar(int leaves) {
    Matches matches = new Matches(2);
    new ContainsMatcher(star(leaves), false)
        .count(GraphCodec.encode(star(1000)), 0, effort.allow(1_000_000), matches);
    return matches.count();
  }

  private static Graph star(int leaves) {
    Graph.Builder star = Graph.undirected();
    star.addNode("");
    for (int leaf = 1; leaf <= leaves; leaf++) {
      star.addNode("");
      star.addEdge(0, leaf, "");
    }
    return star.build();
  }

  /** The host has carbons enough, but each branched one serves a single part. */
  @Test
  void manySmallPartsAreDecidedInFewSteps() {
    byte[] host =
        GraphCodec.encode(Smiles.parse("CC(C)(C)C(C)(C)C(C)(C)C(C)(C)C(C)(C)C(C)(C)C(C)(C)C"));
    Matcher seven = new ContainsMatcher(Smiles.parse("CC.CC.CC.CC.CC.CCC.CCC"), false);
    assertEquals(Decision.YES, seven.test(host, 0, effort.allow(100_000)));
    Matcher eight = new ContainsMatcher(Smiles.parse("CC.CC.CC.CC.CC.CC.CCC.CCC"), false);
    assertEquals(Decision.NO, eight.test(host, 0, effort.allow(100_000)));
  }
}
