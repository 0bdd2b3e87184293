package io.kindred.storage.graph;

import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A label that is a list, such as a node's classes in Neo4j. It is kept as one text, with its
 * members in order and a bar between them. An invisible character tells that bar from any other.
 */
public final class LabelLists {
  public static final String SEPARATOR = "\u2063|";
  private static final Pattern SPLITTER = Pattern.compile(SEPARATOR, Pattern.LITERAL);

  private LabelLists() {}

  /** The label with these members, whatever their order. That of one member is that member. */
  public static String of(Collection<String> members) {
    SortedSet<String> sorted = new TreeSet<>(members);
    sorted.remove("");
    return String.join(SEPARATOR, sorted);
  }

  public static boolean isList(String label) {
    return label.contains(SEPARATOR);
  }

  /** Whether any node or edge of the graph has one. */
  public static boolean areIn(Graph graph) {
    return areOnNodes(graph) || areOnEdges(graph);
  }

  static boolean areOnNodes(Graph graph) {
    return IntStream.range(0, graph.nodeCount()).anyMatch(node -> isList(graph.nodeLabel(node)));
  }

  static boolean areOnEdges(Graph graph) {
    return IntStream.range(0, graph.edgeCount()).anyMatch(edge -> isList(graph.edgeLabel(edge)));
  }

  /** The members of a list, or else the label itself. */
  public static List<String> members(String label) {
    return isList(label) ? List.of(SPLITTER.split(label, -1)) : List.of(label);
  }
}
