package io.kindred.eval.experiment.graphhash.protocol;

import io.kindred.embedders.train.Relevance;
import io.kindred.eval.report.ResultTable;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.SortedCoordinates;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * What hashing could reach on the paper's encoder if it made no mistake: a table returns exactly
 * the graphs that are nearest under the distance that it hashes.
 */
final class IdealTables {
  private static final List<Integer> THOUSANDTHS =
      List.of(2, 5, 10, 20, 35, 50, 75, 100, 150, 200, 300, 400, 600, 800);

  private final EmbeddedCorpus corpus;
  private final CoordinateCost cost;
  private final List<Integer> shuffled;

  private IdealTables(EmbeddedCorpus corpus, Random random) {
    this.corpus = corpus;
    cost = corpus.ranking().cost();
    shuffled = new ArrayList<>(IntStream.range(0, corpus.graphs().size()).boxed().toList());
    Collections.shuffle(shuffled, random);
  }

  static ResultTable table(CaseRun run, Dataset data) throws IOException {
    Relevance relevance = new TrainingSplit(data, run.spec.criterion());
    EmbeddedCorpus corpus =
        EmbeddedCorpus.of(data, run.encoder(data, relevance, run.paperTraining()));
    Reranking validation = new Reranking(corpus, data.splits().validation(), corpus.aligned());
    ResultTable table =
        new ResultTable(run.spec.title() + ": faultless hashing", "tables", "MAP area");
    IdealTables ideal = new IdealTables(corpus, run.random());
    ideal
        .tablesByName()
        .forEach((name, tables) -> table.add(name, validation.area(ideal.union(tables))));
    return table;
  }

  private Map<String, List<EmbeddedCorpus.Distance>> tablesByName() {
    Map<String, List<EmbeddedCorpus.Distance>> tables = new LinkedHashMap<>();
    int dimension = corpus.graphs().get(0).nodes().dimension();
    tables.put(
        "one for each coordinate",
        IntStream.range(0, dimension).mapToObj(this::inCoordinate).toList());
    for (NodePooling pooling : NodePooling.values()) {
      tables.put("one for the " + pooling + " of the nodes", List.of(pooled(pooling)));
    }
    tables.put("one for all coordinates", List.of(corpus.sorted()));
    return tables;
  }

  private EmbeddedCorpus.Distance inCoordinate(int coordinate) {
    return (query, graph) -> column(query, coordinate).distanceTo(column(graph, coordinate), cost);
  }

  private static SortedCoordinates column(Embedded graph, int coordinate) {
    SortedCoordinates all = graph.coordinates();
    byte[] levels = new byte[all.ranks()];
    for (int rank = 0; rank < levels.length; rank++) {
      levels[rank] = all.levels()[rank * all.dimension() + coordinate];
    }
    return new SortedCoordinates(1, levels);
  }

  private EmbeddedCorpus.Distance pooled(NodePooling pooling) {
    return (query, graph) -> {
      float[] mine = pooling.of(query);
      float[] theirs = pooling.of(graph);
      return IntStream.range(0, mine.length).mapToDouble(i -> cost.of(mine[i] - theirs[i])).sum();
    };
  }

  /** The dial is each table's share of the corpus. */
  private Retriever union(List<EmbeddedCorpus.Distance> tables) {
    IdentityHashMap<Embedded, int[]> known = new IdentityHashMap<>();
    return new Retriever.Dialled(
        THOUSANDTHS,
        (query, thousandths) -> {
          int[] places = known.computeIfAbsent(query, unknown -> bestPlaces(query, tables));
          BitSet taken = new BitSet();
          IntStream.range(0, places.length)
              .filter(i -> places[i] < places.length * thousandths / 1000)
              .forEach(taken::set);
          return taken;
        });
  }

  /** Each class's best place in any table; ties fall at random. */
  private int[] bestPlaces(Embedded query, List<EmbeddedCorpus.Distance> tables) {
    int[] places = new int[shuffled.size()];
    Arrays.fill(places, places.length);
    for (EmbeddedCorpus.Distance table : tables) {
      double[] distances =
          corpus.graphs().stream().mapToDouble(graph -> table.between(query, graph)).toArray();
      List<Integer> order = new ArrayList<>(shuffled);
      order.sort(Comparator.comparingDouble(number -> distances[number]));
      for (int place = 0; place < places.length; place++) {
        places[order.get(place)] = Math.min(places[order.get(place)], place);
      }
    }
    return places;
  }
}
