package io.kindred.embedders.retrieval;

import io.kindred.embedders.graph.GraphModel;
import io.kindred.embedders.train.Relevance;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.Quantiser;
import io.kindred.hashing.SortedCoordinates;
import io.kindred.hashing.VectorSet;
import io.kindred.storage.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans the next few dozen training steps with the network as it stands.
 *
 * <p>A step's targets are each query's source and a hard negative: a graph that the network puts
 * near the query although it is not relevant. Each query is then also judged against the step's
 * other targets that are nearest to it and a few random ones, which costs no further embedding.
 */
final class BatchPlanner {
  private static final int POOL = 1500;

  /** A short round mines a smaller pool, or embedding it would take most of the time. */
  private static final int POOL_PER_STEP = 25;

  private static final int LEAST_POOL = 200;

  /** A rare query's hard negative is among this many of the nearest graphs in the pool. */
  private static final int HARD = 8;

  /** That window grows by this factor until at most one of a few draws from it is relevant. */
  private static final int WIDENING = 3;

  private static final int DRAWS = 6;

  /** The queries of a step, and for each how many near and how many random targets it gains. */
  record BatchSize(int queries, int near, int random) {}

  private record Embedded(Graph graph, GraphModel.Prepared input, SortedCoordinates coordinates) {}

  private final List<Graph> targets;
  private final PreparedGraphs prepared;
  private final Relevance relevance;
  private final RetrievalOptions options;
  private final Random random;

  BatchPlanner(
      List<Graph> targets,
      PreparedGraphs prepared,
      Relevance relevance,
      RetrievalOptions options,
      Random random) {
    this.targets = targets;
    this.prepared = prepared;
    this.relevance = relevance;
    this.options = options;
    this.random = random;
  }

  /** Plans a round. Its number picks the pool, so that a resumed run goes on with the same. */
  List<RankingBatch> plan(NodeEmbedder network, int round, int steps) {
    BatchSize size = options.loss().batchSize(relevance.task());
    int wanted = Math.max(LEAST_POOL, Math.min(POOL, POOL_PER_STEP * steps));
    int poolSize = Math.min(wanted, targets.size());
    List<Graph> graphs = new ArrayList<>();
    for (int i = 0; i < poolSize; i++) {
      graphs.add(targets.get((int) (((long) round * POOL + i) % targets.size())));
    }
    List<GraphModel.Prepared> inputs = new ArrayList<>(graphs.stream().map(prepared::of).toList());
    int[] sources =
        IntStream.generate(() -> random.nextInt(poolSize))
            .limit((long) steps * size.queries)
            .toArray();
    for (int source : sources) {
      Graph query = TrainingQueries.from(graphs.get(source), relevance, random);
      Optional<GraphModel.Prepared> input = prepared.attempt(query);
      // The source stands in for a query that the network refuses.
      graphs.add(input.isPresent() ? query : graphs.get(source));
      inputs.add(input.orElse(inputs.get(source)));
    }
    List<Embedded> embedded = embed(network, graphs, inputs);
    List<Embedded> pool = embedded.subList(0, poolSize);
    List<RankingBatch> batches = new ArrayList<>();
    for (int from = 0; from < sources.length; from += size.queries) {
      List<Embedded> queries = embedded.subList(poolSize + from, poolSize + from + size.queries);
      List<Embedded> chosen = new ArrayList<>();
      for (int query = 0; query < size.queries; query++) {
        chosen.add(pool.get(sources[from + query]));
        chosen.add(hardNegative(queries.get(query), pool));
      }
      List<RankingBatch.Judged> judged =
          IntStream.range(0, size.queries)
              .mapToObj(query -> judge(queries.get(query), 2 * query, chosen, size))
              .toList();
      batches.add(RankingBatch.of(inputs(queries), inputs(chosen), judged));
    }
    return batches;
  }

  private static List<Embedded> embed(
      NodeEmbedder network, List<Graph> graphs, List<GraphModel.Prepared> inputs) {
    List<VectorSet> vectors = network.embedEach(inputs);
    Quantiser quantiser = network.quantiserFor(vectors);
    return IntStream.range(0, graphs.size())
        .mapToObj(i -> new Embedded(graphs.get(i), inputs.get(i), quantiser.sort(vectors.get(i))))
        .toList();
  }

  private static List<GraphModel.Prepared> inputs(List<Embedded> graphs) {
    return graphs.stream().map(Embedded::input).toList();
  }

  /**
   * A graph that is not relevant, from where the ranking's relevant graphs run out. The few misses
   * among a common query's many hits are beyond a small network, and chasing them harms the rest.
   */
  private Embedded hardNegative(Embedded query, List<Embedded> pool) {
    int[] ranked = nearest(query, pool, pool.size());
    for (int window = HARD; ; window *= WIDENING) {
      int among = Math.min(window, ranked.length);
      List<Embedded> drawn =
          Stream.generate(() -> pool.get(ranked[random.nextInt(among)])).limit(DRAWS).toList();
      double[] distances = exactDistances(query, drawn);
      if (among == ranked.length || Arrays.stream(distances).filter(d -> d <= 0).count() <= 1) {
        int farthest = 0;
        for (int i = 1; i < distances.length; i++) {
          farthest = distances[i] > distances[farthest] ? i : farthest;
        }
        return drawn.get(farthest);
      }
    }
  }

  /** Judges the query against its own two targets, which start at {@code own}, and some others. */
  private RankingBatch.Judged judge(
      Embedded query, int own, List<Embedded> chosen, BatchSize size) {
    IntStream near = Arrays.stream(nearest(query, chosen, size.near));
    IntStream any = IntStream.generate(() -> random.nextInt(chosen.size())).limit(size.random);
    int[] judged =
        IntStream.concat(IntStream.of(own, own + 1), IntStream.concat(near, any))
            .distinct()
            .toArray();
    return new RankingBatch.Judged(
        judged, exactDistances(query, Arrays.stream(judged).mapToObj(chosen::get).toList()));
  }

  private double[] exactDistances(Embedded query, List<Embedded> others) {
    List<Graph> graphs = others.stream().map(Embedded::graph).toList();
    return relevance.distances(query.graph, graphs, options.limit());
  }

  /** The positions of the nearest candidates. The scan starts anywhere, so ties fall at random. */
  private int[] nearest(Embedded query, List<Embedded> candidates, int count) {
    CoordinateCost cost = relevance.cost();
    int size = candidates.size();
    int start = random.nextInt(size);
    DistanceOrder order =
        new DistanceOrder(
            size,
            i ->
                query.coordinates.distanceTo(candidates.get((start + i) % size).coordinates, cost));
    int[] positions = new int[Math.min(count, size)];
    Arrays.setAll(positions, rank -> (start + order.numberAt(rank)) % size);
    return positions;
  }
}
