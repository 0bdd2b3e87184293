package io.kindred.embedders.coed;

import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.text.Words;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A graph with an angle θ from 0 to π/2 on each edge. The target receives from the source with
 * weight cos θ, and the source from the target with sin θ: so 0 is an arc, π/4 is undirected, and
 * swapping the ends turns θ into π/2 - θ. There is one edge at most between two nodes, and no loop.
 */
public record FuzzyGraph(int nodes, int[] sources, int[] targets, float[] angles) {
  public static final float REVERSED = (float) (Math.PI / 2);
  public static final float UNDIRECTED = REVERSED / 2;

  /** Lets π/2 be written with three decimals. */
  private static final float SLACK = 1e-3f;

  /** The graph with its own directions. */
  public static FuzzyGraph of(Graph graph) {
    return of(graph, edge -> graph.isDirected() ? 0 : UNDIRECTED);
  }

  /**
   * The graph whose edges' labels are their angles.
   *
   * @throws KindredException if it is undirected, or a label is no angle
   */
  public static FuzzyGraph ofLabels(Graph graph) {
    if (!graph.isDirected() && graph.edgeCount() > 0) {
      throw new KindredException("it is undirected, so an angle would have no source and target");
    }
    return of(graph, edge -> parseAngle(graph.edgeLabel(edge)));
  }

  private static float parseAngle(String label) {
    float angle;
    try {
      angle = new BigDecimal(label).floatValue();
    } catch (NumberFormatException e) {
      angle = Float.NaN;
    }
    if (!(angle >= 0 && angle <= REVERSED + SLACK)) {
      throw new KindredException(
          "the edge label " + Words.quote(label) + " is no angle from 0 to 1.571");
    }
    return Math.min(angle, REVERSED);
  }

  /** Runs each edge from its lower node; several between two nodes get the middle of their span. */
  private static FuzzyGraph of(Graph graph, IntToDoubleFunction angleOf) {
    Map<Long, DoubleSummaryStatistics> spans = new TreeMap<>();
    long nodes = graph.nodeCount();
    for (int edge = 0; edge < graph.edgeCount(); edge++) {
      int source = graph.source(edge);
      int target = graph.target(edge);
      if (source != target) {
        double angle = angleOf.applyAsDouble(edge);
        long pair = Math.min(source, target) * nodes + Math.max(source, target);
        spans
            .computeIfAbsent(pair, unseen -> new DoubleSummaryStatistics())
            .accept(source < target ? angle : REVERSED - angle);
      }
    }
    FuzzyGraph fuzzy = allocate(graph.nodeCount(), spans.size());
    int edge = 0;
    for (Map.Entry<Long, DoubleSummaryStatistics> span : spans.entrySet()) {
      fuzzy.sources[edge] = (int) (span.getKey() / nodes);
      fuzzy.targets[edge] = (int) (span.getKey() % nodes);
      fuzzy.angles[edge++] = (float) ((span.getValue().getMin() + span.getValue().getMax()) / 2);
    }
    return fuzzy;
  }

  private static FuzzyGraph allocate(int nodes, int edges) {
    return new FuzzyGraph(nodes, new int[edges], new int[edges], new float[edges]);
  }

  /** The graphs side by side, with their nodes numbered through. */
  static FuzzyGraph join(List<FuzzyGraph> parts) {
    FuzzyGraph joined =
        allocate(
            parts.stream().mapToInt(FuzzyGraph::nodes).sum(),
            parts.stream().mapToInt(FuzzyGraph::edgeCount).sum());
    int first = 0;
    int next = 0;
    for (FuzzyGraph part : parts) {
      for (int edge = 0; edge < part.edgeCount(); edge++, next++) {
        joined.sources[next] = first + part.sources[edge];
        joined.targets[next] = first + part.targets[edge];
        joined.angles[next] = part.angles[edge];
      }
      first += part.nodes;
    }
    return joined;
  }

  public int edgeCount() {
    return angles.length;
  }

  public FuzzyGraph withAngles(float[] values) {
    return new FuzzyGraph(nodes, sources, targets, values);
  }

  /** The angles as {@code [edges, 1]}. */
  public Tensor angles(Tape tape) {
    return tape.constant(angles, angles.length, 1);
  }

  /** As {@code directions=labels} reads it. */
  public Graph toGraph() {
    Graph.Builder graph = Graph.directed();
    IntStream.range(0, nodes).forEach(node -> graph.addNode(""));
    for (int edge = 0; edge < angles.length; edge++) {
      graph.addEdge(sources[edge], targets[edge], Float.toString(angles[edge]));
    }
    return graph.build();
  }
}
