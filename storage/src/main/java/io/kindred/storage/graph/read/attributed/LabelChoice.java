package io.kindred.storage.graph.read.attributed;

import io.kindred.storage.InputException;
import io.kindred.storage.graph.LabelLists;
import io.kindred.storage.text.Notes;
import io.kindred.storage.text.ReadOptions;
import io.kindred.storage.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Picks the attributes that label a graph's nodes, or its edges. */
final class LabelChoice {
  /** The attribute that stands for a node's own name. */
  static final String ID = "id";

  static final String LABEL = "label";

  private static final List<String> FOR_NODES =
      List.of(LABEL, "labelv", "labels", "symbol", "element", "atom", "type", "kind", "op", "chem");
  private static final List<String> FOR_EDGES =
      List.of(
          LABEL,
          "labele",
          "type",
          "kind",
          "relation",
          "bond",
          "bondtype",
          "order",
          "valence",
          "predicate",
          "property");
  private static final int MOST_NAMED = 8;

  /** Lists that are joined give every combination of their members, up to so many. */
  private static final int MOST_COMBINATIONS = 10_000;

  private final String owner;
  private final List<String> candidates = new ArrayList<>();
  private final int requested;
  private final boolean joins;
  private final Map<String, Integer> rankOfName = new LinkedHashMap<>();
  private final BitSet present = new BitSet();

  private LabelChoice(String owner, List<String> usual, ReadOptions options) {
    this.owner = owner;
    this.joins = !options.verbatim();
    if (options.labelColumn() != null) {
      Arrays.stream(options.labelColumn().split(",", -1)).map(Words::key).forEach(candidates::add);
    }
    requested = candidates.size();
    candidates.addAll(usual);
  }

  static LabelChoice forNodes(ReadOptions options) {
    return new LabelChoice("node", FOR_NODES, options);
  }

  static LabelChoice forEdges(ReadOptions options) {
    return new LabelChoice("edge", FOR_EDGES, options);
  }

  /** Of one element's attributes, the values that could become its label, by rank. */
  Map<Integer, String> keep(Map<String, String> attributes) {
    Map<Integer, String> kept = new HashMap<>();
    attributes.forEach(
        (name, value) -> {
          int rank = rankOfName.computeIfAbsent(name, n -> candidates.indexOf(Words.key(n)));
          if (rank >= 0) {
            String label = Words.clean(value);
            kept.put(rank, label);
            present.set(rank, present.get(rank) || !label.isEmpty());
          }
        });
    return Map.copyOf(kept);
  }

  /** The rank of an attribute, or -1 if it cannot become the label. */
  int rank(String key) {
    return candidates.indexOf(key);
  }

  boolean isRequested(int rank) {
    return rank >= 0 && rank < requested;
  }

  /** The attributes that the user asked for, and that no element has. */
  List<String> missing() {
    return IntStream.range(0, requested)
        .filter(rank -> !present.get(rank))
        .mapToObj(candidates::get)
        .toList();
  }

  /** Whether some element has another attribute that could be its label. */
  boolean hasRival(int rank) {
    return present.stream().anyMatch(other -> other != rank);
  }

  /** Takes an attribute out of the running. */
  void exclude(int rank) {
    present.clear(rank);
  }

  /**
   * The ranks of the attributes that the user asked for, else that of the best which some element
   * has, else none. Notes any guess.
   */
  int[] choose(Notes notes) {
    int best = present.nextSetBit(0);
    if (best < 0 && !names().isEmpty()) {
      notes.add(owner + "s are unlabelled; --label-column can choose from " + names());
    } else if (best > requested) {
      notes.add(owner + " labels are taken from the attribute '" + candidates.get(best) + "'");
    }
    return present.stream().filter(rank -> rank == best || (joins && isRequested(rank))).toArray();
  }

  /** An element's label: those of the chosen attributes that it has, joined by slashes. */
  static String label(Map<Integer, String> values, int[] chosen, String place) {
    String label = "";
    for (int rank : chosen) {
      String value = values.getOrDefault(rank, "");
      if (!value.isEmpty()) {
        label = label.isEmpty() ? value : join(label, value, place);
      }
    }
    return LabelLists.isList(label) ? LabelLists.of(LabelLists.members(label)) : label;
  }

  private static String join(String first, String second, String place) {
    List<String> heads = LabelLists.members(LabelLists.of(LabelLists.members(first)));
    List<String> tails = LabelLists.members(LabelLists.of(LabelLists.members(second)));
    if ((long) heads.size() * tails.size() > MOST_COMBINATIONS) {
      throw new InputException(place, "the label columns hold lists that are too long to join");
    }
    return LabelLists.of(
        heads.stream().flatMap(head -> tails.stream().map(tail -> head + "/" + tail)).toList());
  }

  /** Some of the attributes seen, for a message. */
  String names() {
    return rankOfName.keySet().stream()
        .filter(name -> !name.equals(ID))
        .limit(MOST_NAMED)
        .map(Words::quote)
        .collect(Collectors.joining(", "));
  }
}
