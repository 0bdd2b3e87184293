package io.kindred.cli.search;

import io.kindred.cli.common.TextTable;
import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.aware.WalkMatch;
import io.kindred.embedders.aware.WalkMatch.Edge;
import io.kindred.embedders.aware.WalkMatch.Pair;
import io.kindred.embedders.aware.WalkWeights;
import io.kindred.index.json.JsonText;
import io.kindred.index.store.EncoderStore;
import io.kindred.storage.InputException;
import io.kindred.storage.KindredException;
import io.kindred.storage.graph.Graph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows a {@link WalkMatch}, for people or as JSON. */
final class WalkExplanation {
  private final List<Pair> pairs;

  WalkExplanation(WalkWeights weights, Graph first, Graph second, List<Integer> mapping) {
    pairs = new WalkMatch(weights, first, second, mapping).pairs();
  }

  /** Reads an encoder file's walk weights, or says why it has none. */
  static WalkWeights read(Path file) {
    EncoderFile content = EncoderStore.read(file).file();
    try {
      return WalkWeights.of(content);
    } catch (KindredException e) {
      throw new InputException(file.toString(), String.valueOf(e.getMessage()), e);
    }
  }

  List<Object> toJson() {
    List<Object> replies = new ArrayList<>();
    for (Pair pair : pairs) {
      replies.add(
          JsonText.object(
              "a", toJson(pair.first()),
              "b", toJson(pair.second())));
    }
    return replies;
  }

  private static @Nullable Object toJson(@Nullable Edge edge) {
    return edge == null
        ? null
        : JsonText.object("nodes", edge.nodes(), "labels", edge.labels(), "weight", edge.weight());
  }

  /** The heaviest edges first, with a star on each weight that the paper would highlight. */
  TextTable table() {
    TextTable table =
        new TextTable("edge in A", "labels", "weight", "edge in B", "labels", "weight");
    pairs.forEach(
        pair -> table.add(Stream.concat(cells(pair.first()), cells(pair.second())).toArray()));
    return table;
  }

  private static Stream<Object> cells(@Nullable Edge edge) {
    if (edge == null) {
      return Stream.of("", "", "");
    }
    String star = edge.weight() >= WalkWeights.HIGHLIGHTED ? " *" : "";
    return Stream.of(edge.nodes(), edge.labels(), JsonText.number(edge.weight()) + star);
  }
}
