package io.kindred.embedders.coed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.embedders.graph.Options;
import io.kindred.embedders.nn.Initializer;
import io.kindred.embedders.nn.Parameters;
import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Words;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * One angle for each pair of names that an edge joins. Edges between the same two names share it,
 * and one that runs the other way gets its complement, so it survives any order of nodes and ends.
 *
 * <p>An angle is {@code π/4 + speed * weight}. Adam's steps do not depend on a gradient's scale, so
 * this gives the angles a learning rate of their own.
 */
final class LearnedAngles {
  /** What a node goes by. */
  enum Names {
    /** Its number as written: every graph is the same one, and every edge has its own angle. */
    NUMBERS,
    /** Its label. An edge between equal labels, or between unseen ones, is undirected. */
    LABELS;

    String of(Graph graph, int node, int number) {
      return this == NUMBERS
          ? Integer.toString(number)
          : URLEncoder.encode(graph.nodeLabel(node), UTF_8);
    }
  }

  /**
   * Where a graph's edges find their angles.
   *
   * @param signs 1 for an edge that runs as its pair is written, -1 against it, 0 without a pair
   */
  record Slots(int[] rows, int[] signs) {}

  private final Names names;
  private final Map<String, Integer> rows = new HashMap<>();
  private final float speed;
  private final List<Parameter> sets = new ArrayList<>();

  LearnedAngles(Parameters parameters, Options options) {
    names = options.get(Coed.NAMES);
    speed = options.get(Coed.ANGLE_SPEED).floatValue();
    for (String pair : options.get(Coed.PAIRS).split(",", -1)) {
      if (pair.split(":", -1).length != 2) {
        throw new KindredException(
            pair.isEmpty()
                ? "there is no edge between two different names, so no direction to learn"
                : "the option pairs must be like 0:1,0:2, and holds " + Words.quote(pair));
      }
      rows.putIfAbsent(pair, rows.size());
    }
    boolean shared = options.get(Coed.DIRECTIONS) == Coed.Directions.LEARNED;
    for (int set = 0; set < (shared ? 1 : options.get(Coed.LAYERS)); set++) {
      sets.add(parameters.declare(Integer.toString(set), Initializer.ZEROS, rows.size(), 1));
    }
  }

  /** The pairs of names that the graphs' edges join, as the option {@code pairs} spells them. */
  static String pairsIn(List<Graph> graphs, Names names) {
    Set<String> pairs = new TreeSet<>();
    for (Graph graph : new HashSet<>(graphs)) {
      for (int edge = 0; edge < graph.edgeCount(); edge++) {
        String source = names.of(graph, graph.source(edge), graph.source(edge));
        String target = names.of(graph, graph.target(edge), graph.target(edge));
        if (!source.equals(target)) {
          pairs.add(source.compareTo(target) < 0 ? source + ":" + target : target + ":" + source);
        }
      }
    }
    return String.join(",", pairs);
  }

  /** How many sets of angles there are: one for all layers, or one for each. */
  int setCount() {
    return sets.size();
  }

  /**
   * Looks up each edge.
   *
   * @param numbers each node's number as written
   * @throws KindredException if nodes go by numbers, and an edge is new
   */
  Slots find(Graph graph, int[] numbers, FuzzyGraph edges) {
    String[] called = new String[numbers.length];
    Arrays.setAll(called, node -> names.of(graph, node, numbers[node]));
    Slots slots = new Slots(new int[edges.edgeCount()], new int[edges.edgeCount()]);
    for (int edge = 0; edge < edges.edgeCount(); edge++) {
      String source = called[edges.sources()[edge]];
      String target = called[edges.targets()[edge]];
      Integer along = rows.get(source + ":" + target);
      Integer row = along != null ? along : rows.get(target + ":" + source);
      if (row != null) {
        slots.rows[edge] = row;
        slots.signs[edge] = along != null ? 1 : -1;
      } else if (names == Names.NUMBERS) {
        throw new KindredException(
            "it has an edge between nodes %s and %s, which the graph whose directions were learned lacks"
                .formatted(source, target));
      }
    }
    return slots;
  }

  /** One set's angles for the graphs' edges, as {@code [edges, 1]}. */
  Tensor apply(Tape tape, int set, List<Slots> graphs) {
    int[] wanted = graphs.stream().flatMapToInt(slots -> Arrays.stream(slots.rows)).toArray();
    float[] scales = new float[wanted.length];
    int next = 0;
    for (Slots slots : graphs) {
      for (int sign : slots.signs) {
        scales[next++] = sign * speed;
      }
    }
    return tape.of(sets.get(set))
        .gather(wanted)
        .mul(tape.constant(scales, scales.length, 1))
        .add(FuzzyGraph.UNDIRECTED);
  }

  /** Brings every angle back into its range, from 0 to π/2. */
  void clamp(Tape tape) {
    Tensor least = tape.full(-FuzzyGraph.UNDIRECTED / speed);
    for (Parameter set : sets) {
      set.assign(tape.of(set).detach().maximum(least).neg().maximum(least).neg());
    }
  }
}
