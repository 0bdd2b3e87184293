package io.kindred.embedders.nnformer;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A relation between the nodes of a directed acyclic graph, whose matrix A has A(i, j) for i→j. */
enum Kin {
  /** A. */
  CHILDREN,
  /** Aᵀ. */
  PARENTS,
  /** A Aᵀ: the nodes that share a child. */
  CO_PARENTS,
  /** Aᵀ A: the nodes that share a parent. */
  SIBLINGS,
  DESCENDANTS,
  ANCESTORS,
  /** Every node of the graph, as in a plain transformer. */
  ALL;

  static final String NAMES =
      Arrays.stream(values()).map(Kin::spelling).collect(Collectors.joining(", "));

  private String spelling() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The relations that a list such as {@code children,parents} names. */
  static List<Kin> parse(String list) {
    return Arrays.stream(list.split(",", -1))
        .flatMap(name -> Arrays.stream(values()).filter(kin -> kin.spelling().equals(name.strip())))
        .toList();
  }

  /** Whether the text is a list of relations that divides four heads, or a hidden layer, evenly. */
  static boolean listsOneTwoOrFour(String list) {
    int count = list.split(",", -1).length;
    return SiblingAttention.HEADS % count == 0 && parse(list).size() == count;
  }

  /** Whether even a sparse graph may have it between most pairs of nodes. */
  boolean isDense() {
    return this == DESCENDANTS || this == ANCESTORS || this == ALL;
  }
}
