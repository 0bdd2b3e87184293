package io.kindred.storage.graph.read.plain;

import io.kindred.storage.text.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names of the files of TU collections: {@code NAME_A.txt} and its companions. */
final class TuFiles {
  static final String EDGES = "A";
  static final String INDICATOR = "graph_indicator";

  private static final List<String> PARTS =
      List.of(
          EDGES,
          INDICATOR,
          "node_labels",
          "edge_labels",
          "graph_labels",
          "node_attributes",
          "edge_attributes",
          "graph_attributes",
          "label_readme");
  private static final Pattern PART =
      Pattern.compile("(.+)_(" + String.join("|", PARTS) + ")\\.txt(?:\\.gz)?");

  private final Set<String> collections;

  private TuFiles(Set<String> collections) {
    this.collections = collections;
  }

  /** The collections among the files of one folder. */
  static TuFiles among(List<String> fileNames) {
    Set<String> withEdges = new HashSet<>();
    Set<String> withIndicator = new HashSet<>();
    for (String fileName : fileNames) {
      Matcher part = PART.matcher(fileName);
      if (part.matches() && part.group(2).equals(EDGES)) {
        withEdges.add(part.group(1));
      } else if (part.matches() && part.group(2).equals(INDICATOR)) {
        withIndicator.add(part.group(1));
      }
    }
    withEdges.retainAll(withIndicator);
    return new TuFiles(withEdges);
  }

  /** Whether this file stands for one of the collections. */
  boolean isEdgeFile(String fileName) {
    Matcher part = PART.matcher(fileName);
    return part.matches() && collections.contains(part.group(1)) && part.group(2).equals(EDGES);
  }

  /** Whether this file is read with a collection, or describes one. */
  boolean isCompanion(String fileName) {
    if (collections.isEmpty() || isEdgeFile(fileName)) {
      return false;
    }
    Matcher part = PART.matcher(fileName);
    return part.matches()
        ? collections.contains(part.group(1))
        : fileName.equalsIgnoreCase("README.txt");
  }

  /** The names of all files that may be read with this one; none if it is named as no part. */
  static List<String> possibleParts(String fileName) {
    Matcher member = PART.matcher(fileName);
    if (!member.matches()) {
      return List.of();
    }
    return PARTS.stream()
        .map(part -> member.group(1) + "_" + part + ".txt")
        .flatMap(name -> Stream.of(name, name + ".gz"))
        .toList();
  }

  /** The edge file of the collection that this file is part of. */
  static Optional<Source> edgeFileOf(Source member) {
    return part(member, INDICATOR).flatMap(indicator -> part(member, EDGES));
  }

  /** The name of the collection that a file is named after. */
  static Optional<String> collectionName(Source member) {
    Matcher part = PART.matcher(member.fileName());
    return part.matches() ? Optional.of(part.group(1)) : Optional.empty();
  }

  /** Another file of the same collection. */
  static Optional<Source> part(Source member, String part) {
    return collectionName(member)
        .map(name -> name + "_" + part + ".txt")
        .flatMap(file -> member.sibling(file).or(() -> member.sibling(file + ".gz")));
  }
}
