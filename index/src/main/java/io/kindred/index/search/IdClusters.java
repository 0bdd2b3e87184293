package io.kindred.index.search;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Groups ids that chains of pairs connect, by union-find. */
final class IdClusters {
  private final Map<String, String> parents = new HashMap<>();

  void join(String first, String second) {
    parents.put(root(first), root(second));
  }

  private String root(String start) {
    parents.putIfAbsent(start, start);
    String id = start;
    for (String parent = parentOf(id); !parent.equals(id); parent = parentOf(id)) {
      parents.put(id, parentOf(parent));
      id = parentOf(id);
    }
    return id;
  }

  private String parentOf(String id) {
    return requireNonNull(parents.get(id));
  }

  /** The largest first, and each in order. */
  List<List<String>> toList() {
    return List.copyOf(parents.keySet()).stream()
        .sorted()
        .collect(
            Collectors.groupingBy(this::root, LinkedHashMap::new, Collectors.toUnmodifiableList()))
        .values()
        .stream()
        .sorted(Comparator.comparingInt(cluster -> -cluster.size()))
        .toList();
  }
}
