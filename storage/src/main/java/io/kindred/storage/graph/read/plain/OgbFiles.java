package io.kindred.storage.graph.read.plain;

import io.kindred.storage.text.Source;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names of the files in the folder {@code raw} of an Open Graph Benchmark data set. */
final class OgbFiles {
  static final String EDGES = "edge";
  static final String NODE_COUNTS = "num-node-list";
  static final String EDGE_COUNTS = "num-edge-list";

  /** Those that are read. */
  static final List<String> PARTS =
      List.of(
          EDGES, NODE_COUNTS, EDGE_COUNTS, "node-feat", "edge-feat", "graph-label", "node-label");

  private static final Pattern MEMBER =
      Pattern.compile("(?:num-)?(?:edge|node|graph)(?:[-_][\\w-]++)?\\.csv(?:\\.gz)?");

  private OgbFiles() {}

  static boolean isMember(String fileName) {
    return MEMBER.matcher(fileName).matches();
  }

  static boolean is(String part, String fileName) {
    return spellings(part).contains(fileName);
  }

  static List<String> spellings(String part) {
    return List.of(part + ".csv.gz", part + ".csv");
  }

  /** Another file of the same data set. */
  static Optional<Source> part(Source member, String part) {
    return spellings(part).stream().flatMap(name -> member.sibling(name).stream()).findFirst();
  }

  /** The edge file of the data set that this file is part of. */
  static Optional<Source> edgeFileOf(Source member) {
    return isMember(member.fileName())
        ? part(member, EDGE_COUNTS).flatMap(counts -> part(member, EDGES))
        : Optional.empty();
  }
}
