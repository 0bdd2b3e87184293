package io.kindred.embedders.tokens;

import static io.kindred.embedders.tokens.NodeTypes.combine;

import io.kindred.storage.graph.CommonLabels;
import io.kindred.storage.graph.PackedGraph;
import java.util.Arrays;

/**
 * Lists a graph's tokens, which do not depend on how its nodes are numbered. The work is linear in
 * the size of the graph. Stored encoders depend on every hash. Not thread-safe.
 */
final class Tokenizer {
  /** Hears of each occurrence of a token. */
  interface Sink {
    /** The token belongs to both nodes, which may be one and the same. */
    void accept(int token, int node, int other);
  }

  private static final int ROUNDS = 2;
  private static final int SHORT_PATH = 6;
  private static final int LONG_PATH = 10;

  /** A search from a node goes no level deeper once that would mean following more arcs. */
  private static final int ARCS_PER_SEARCH = 256;

  /** The same for all searches together, which shortens those of a very large graph. */
  private static final int ARCS_PER_GRAPH = 1 << 23;

  /** Each count up to twice this is a token; then as many for each doubling. */
  private static final int COUNTS_PER_DOUBLING = 16;

  private final NodeTypes nodes = new NodeTypes();
  private final TokenCounts labelCounts = new TokenCounts();
  private long[] colours = {};
  private long[] nextColours = {};
  private long[] labelPaths = {};
  private long[] rolePaths = {};
  private long[] typePaths = {};
  private int[] distances = {};
  private int[] queue = {};

  /** With {@code readsText} as {@link TokenVocabulary#readsText} has it. */
  void tokenize(PackedGraph graph, boolean readsText, Sink sink) {
    int size = graph.nodeCount();
    if (queue.length < size) {
      queue = new int[PackedGraph.roomFor(size)];
      distances = new int[queue.length];
      Arrays.fill(distances, -1);
      colours = new long[queue.length];
      nextColours = new long[queue.length];
      labelPaths = new long[queue.length];
      rolePaths = new long[queue.length];
      typePaths = new long[queue.length];
    }
    nodes.describe(graph, readsText);
    labelCounts.clear();
    for (int node = 0; node < size; node++) {
      sink.accept(TokenKind.ROLE.token(nodes.roles[node]), node, node);
      sink.accept(TokenKind.NEIGHBOURHOOD.token(nodes.types[node]), node, node);
      countLabel(node, sink);
      listWords(graph, graph.label(node), node, node, sink);
      for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
        if (graph.arcLabel(arc) >= CommonLabels.COUNT && graph.startsEdge(node, arc)) {
          listWords(graph, graph.arcLabel(arc), node, graph.neighbour(arc), sink);
        }
      }
      listPaths(graph, node, sink);
    }
    refine(graph, nodes.types, ROUNDS, TokenKind.NEIGHBOURHOOD, sink);
    refine(graph, nodes.roles, graph.isMolecule() ? 1 : ROUNDS, TokenKind.ROLE_NEIGHBOURHOOD, sink);
  }

  private void countLabel(int node, Sink sink) {
    int count = labelCounts.add(TokenKind.LABEL_COUNT.token(nodes.labels[node]));
    if (count % Math.max(1, Integer.highestOneBit(count) / COUNTS_PER_DOUBLING) == 0) {
      sink.accept(TokenKind.LABEL_COUNT.token(combine(nodes.labels[node], count)), node, node);
    }
  }

  private void listWords(PackedGraph graph, int label, int node, int other, Sink sink) {
    long[] words = nodes.words(graph, label);
    TokenKind word = nodes.isText ? TokenKind.TEXT_WORD : TokenKind.WORD;
    TokenKind pair = nodes.isText ? TokenKind.TEXT_PAIR : TokenKind.WORD_PAIR;
    // A label of one word has said all in the other tokens.
    for (int i = 0; words.length > 1 && i < words.length; i++) {
      sink.accept(word.token(words[i]), node, other);
      if (i > 0) {
        sink.accept(pair.token(combine(words[i - 1], words[i])), node, other);
      }
    }
  }

  private void refine(PackedGraph graph, long[] start, int rounds, TokenKind kind, Sink sink) {
    System.arraycopy(start, 0, colours, 0, graph.nodeCount());
    for (int round = 0; round < rounds; round++) {
      for (int node = 0; node < graph.nodeCount(); node++) {
        long around = 0;
        for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
          around += combine(colours[graph.neighbour(arc)], nodes.arcs[arc]);
        }
        nextColours[node] = combine(colours[node], around);
        sink.accept(kind.token(nextColours[node]), node, node);
      }
      System.arraycopy(nextColours, 0, colours, 0, graph.nodeCount());
    }
  }

  /**
   * Searches breadth first. A node's path hash sums over its predecessors, so it stands for all
   * shortest paths at once, and a dense graph costs no more than its arcs.
   */
  private void listPaths(PackedGraph graph, int source, Sink sink) {
    int reached = reach(source, 0, 0);
    int arcs = 0;
    int mostArcs = Math.min(ARCS_PER_SEARCH, ARCS_PER_GRAPH / graph.nodeCount());
    for (int first = 0, distance = 0; first < reached; distance++) {
      int end = reached;
      for (int i = first; i < end; i++) {
        int node = queue[i];
        labelPaths[node] = combine(labelPaths[node], nodes.labels[node]);
        rolePaths[node] = combine(rolePaths[node], nodes.roles[node]);
        typePaths[node] = combine(typePaths[node], nodes.types[node]);
        if (distance > 0) {
          listPair(graph.isMolecule(), source, node, sink);
        }
        arcs += graph.degree(node);
      }
      if (distance == LONG_PATH || (distance > 0 && arcs > mostArcs)) {
        break;
      }
      for (; first < end; first++) {
        reached = extend(graph, queue[first], reached);
      }
    }
    for (int i = 0; i < reached; i++) {
      distances[queue[i]] = -1;
    }
  }

  private int reach(int node, int distance, int reached) {
    distances[node] = distance;
    labelPaths[node] = 0;
    rolePaths[node] = 0;
    typePaths[node] = 0;
    queue[reached] = node;
    return reached + 1;
  }

  private int extend(PackedGraph graph, int node, int before) {
    int reached = before;
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      int next = graph.neighbour(arc);
      if (distances[next] < 0) {
        reached = reach(next, distances[node] + 1, reached);
      }
      if (distances[next] > distances[node]) {
        long step = nodes.arcs[arc] | 1;
        labelPaths[next] += labelPaths[node] * step;
        rolePaths[next] += rolePaths[node] * step;
        typePaths[next] += typePaths[node] * step;
      }
    }
    return reached;
  }

  /** A path is met from both its ends, and listed from the lesser. */
  private void listPair(boolean molecule, int source, int node, Sink sink) {
    boolean near = distances[node] <= SHORT_PATH;
    if (near && nodes.roles[source] <= nodes.roles[node]) {
      sink.accept(TokenKind.ROLE_PATH.token(rolePaths[node]), source, node);
    }
    if (molecule && nodes.labels[source] <= nodes.labels[node]) {
      sink.accept(TokenKind.LABEL_PATH.token(labelPaths[node]), source, node);
    }
    if (nodes.types[source] <= nodes.types[node]) {
      if (molecule && near) {
        sink.accept(TokenKind.TYPE_PATH.token(typePaths[node]), source, node);
      }
      if (!molecule || distances[node] > 3) {
        long pair = combine(nodes.types[source] + distances[node], nodes.types[node]);
        sink.accept(TokenKind.PAIR.token(pair), source, node);
      }
    }
  }
}
