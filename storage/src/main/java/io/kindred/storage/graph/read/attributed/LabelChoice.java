package io.kindred.storage.graph.read.attributed;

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

/** Picks the attribute that labels a graph's nodes, or its edges. */
final class LabelChoice {
  /** The attribute that stands for a node's own name. */
  static final String ID = "id";

  static final String LABEL = "label";

  private static final List<String> FOR_NODES =
      List.of(LABEL, "labelv", "labels", "symbol", "element", "atom", "type", "kind", "op", "chem");
  private static final List<String> FOR_EDGES =
      List.of(LABEL, "labele", "type", "kind", "relation", "bond", "bondtype", "order", "valence");
  private static final int MOST_NAMED = 8;

  private final String owner;
  private final List<String> candidates = new ArrayList<>();
  private final int requested;
  private final Map<String, Integer> rankOfName = new LinkedHashMap<>();
  private final BitSet present = new BitSet();

  private LabelChoice(String owner, List<String> usual, ReadOptions options) {
    this.owner = owner;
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

  /** Whether some element has an attribute that the user asked for. */
  boolean foundRequested() {
    return isRequested(present.nextSetBit(0));
  }

  /** Takes an attribute out of the running. */
  void exclude(int rank) {
    present.clear(rank);
  }

  /** The rank of the best attribute that some element has, or -1. Notes any guess. */
  int choose(Notes notes) {
    int best = present.nextSetBit(0);
    if (best < 0 && !names().isEmpty()) {
      notes.add(owner + "s are unlabelled; --label-column can choose from " + names());
    } else if (best > requested) {
      notes.add(owner + " labels are taken from the attribute '" + candidates.get(best) + "'");
    }
    return best;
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
