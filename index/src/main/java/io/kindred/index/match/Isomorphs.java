package io.kindred.index.match;

import io.kindred.index.EditCosts;
import io.kindred.index.concurrent.Deadline;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.GraphCodec;
import io.kindred.storage.graph.Molecules;
import io.kindred.storage.graph.PackedGraph;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.util.IOFunction;

/**
 * Graphs that are the same but for the numbering of their nodes, so that one answer serves all.
 * Finding them costs more than an ordinary verification, so searches do it only for hard pairs.
 */
public record Isomorphs<T>(T leader, List<Copy<T>> copies) {
  private static final int REFINEMENTS = 3;
  private static final long EFFORT = 100_000;
  private static final CostUnits UNITS = new CostUnits(EditCosts.UNIT);

  /** Another graph, and its node for each of the leader's. */
  public record Copy<T>(T item, int[] nodes) {
    /** Turns a mapping into the leader into one into this copy. */
    public int[] translate(int[] mapping) {
      return Arrays.stream(mapping).map(node -> node < 0 ? node : nodes[node]).toArray();
    }
  }

  /** The leader, a graph of this many nodes, as its own copy; then the others. */
  public List<Copy<T>> members(int nodes) {
    Copy<T> itself = new Copy<>(leader, IntStream.range(0, nodes).toArray());
    return Stream.concat(Stream.of(itself), copies.stream()).toList();
  }

  /** Groups items by their stored graphs. A pair that is hard to tell, or late, stays apart. */
  public static <T> List<Isomorphs<T>> group(
      List<T> items, IOFunction<T, byte[]> stored, Deadline deadline) throws IOException {
    List<Isomorphs<T>> groups = new ArrayList<>();
    Map<Long, Isomorphs<T>> byHash = new HashMap<>();
    PackedGraph graph = new PackedGraph();
    for (T item : items) {
      Isomorphs<T> own = new Isomorphs<>(item, new ArrayList<>());
      Optional<int[]> nodes = Optional.empty();
      if (items.size() > 1 && !deadline.hasPassed()) {
        byte[] bytes = stored.apply(item);
        graph.load(bytes, 0);
        // A larger graph could not be told from its copy within the effort.
        Isomorphs<T> alike =
            (long) graph.nodeCount() * graph.nodeCount() > EFFORT
                ? null
                : byHash.putIfAbsent(ColourRefinement.hash(graph, REFINEMENTS), own);
        if (alike != null) {
          nodes = isomorphism(stored.apply(alike.leader), bytes);
          nodes.ifPresent(found -> alike.copies.add(new Copy<>(item, found)));
        }
      }
      if (nodes.isEmpty()) {
        groups.add(own);
      }
    }
    return groups;
  }

  private static Optional<int[]> isomorphism(byte[] first, byte[] second) {
    Graph from = GraphCodec.decode(first, 0);
    Graph to = GraphCodec.decode(second, 0);
    EditSearch search = new EditSearch(from, UNITS).load(second, 0);
    // Stereo refers to the numbering, so equal atoms would not make equal molecules.
    if (from.isDirected() != to.isDirected()
        || Molecules.hasDetails(from)
        || search.within(0, 0, new Effort(Deadline.NONE).allow(EFFORT)) != Decision.YES) {
      return Optional.empty();
    }
    int[] nodes = search.mapping();
    boolean sameAtoms =
        IntStream.range(0, nodes.length)
            .allMatch(node -> Molecules.atom(from, node).equals(Molecules.atom(to, nodes[node])));
    return sameAtoms ? Optional.of(nodes) : Optional.empty();
  }
}
