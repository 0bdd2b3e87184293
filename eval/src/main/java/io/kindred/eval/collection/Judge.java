package io.kindred.eval.collection;

import io.kindred.eval.trec.Qrels;
import io.kindred.eval.trec.RunScores;
import io.kindred.eval.trec.TrecFormat;
import io.kindred.index.InvalidRequestException;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.text.Values;
import io.kindred.storage.text.Words;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Says which items are relevant to a query. */
public interface Judge {
  /** The grades by id; empty if nothing is known to be relevant. */
  Map<String, Integer> grades(NamedQuery query);

  /**
   * Judges by a qrels file.
   *
   * @throws InputException if it judges none of the queries, or none of the items
   */
  static Judge byQrels(
      Qrels qrels, List<NamedQuery> queries, Inventory inventory, Consumer<String> warnings) {
    List<String> asked = queries.stream().map(query -> TrecFormat.token(query.id())).toList();
    if (Collections.disjoint(asked, qrels.grades().keySet())) {
      throw new InputException(
          qrels.name(),
          "it judges none of the queries, but " + RunScores.examples(qrels.grades().keySet()));
    }
    Map<String, String> ids = new HashMap<>();
    inventory.items().keySet().forEach(id -> ids.put(TrecFormat.token(id), id));
    Set<String> absent = new TreeSet<>();
    qrels.grades().values().forEach(grades -> absent.addAll(grades.keySet()));
    if (!absent.removeAll(ids.keySet())) {
      throw new InputException(
          qrels.name(), "it judges no item of the collection, but " + RunScores.examples(absent));
    }
    if (!absent.isEmpty()) {
      warnings.accept(
          "judged items that the collection lacks, and so misses: " + RunScores.examples(absent));
    }
    return query -> {
      Map<String, Integer> grades = new HashMap<>();
      qrels
          .grades()
          .getOrDefault(TrecFormat.token(query.id()), Map.of())
          .forEach((token, grade) -> grades.put(ids.getOrDefault(token, token), grade));
      return grades;
    };
  }

  /** Judges the items relevant that have the query's value in a metadata column. */
  static Judge byColumn(String column, Inventory inventory) {
    Map<String, Map<String, Integer>> byValue = new HashMap<>();
    inventory
        .items()
        .forEach(
            (id, metadata) ->
                valueOf(column, metadata)
                    .ifPresent(v -> byValue.computeIfAbsent(v, key -> new HashMap<>()).put(id, 1)));
    if (byValue.isEmpty()) {
      throw new InvalidRequestException("no item has the metadata " + Words.quote(column));
    }
    return query -> valueOf(column, query.metadata()).map(byValue::get).orElse(Map.of());
  }

  /** As text, since one file may type as a number what another leaves as text. */
  private static Optional<String> valueOf(String column, Metadata metadata) {
    return metadata.asMap().entrySet().stream()
        .filter(entry -> Words.clean(entry.getKey()).equalsIgnoreCase(Words.clean(column)))
        .map(entry -> Values.canonicalNumber(entry.getValue().toString()))
        .findFirst();
  }
}
