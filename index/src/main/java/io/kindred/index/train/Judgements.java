package io.kindred.index.train;

import static java.util.Objects.requireNonNull;

import io.kindred.embedders.train.JudgedRelevance;
import io.kindred.embedders.train.Relevance;
import io.kindred.storage.graph.Graph;
import io.kindred.storage.graph.read.GraphRecord;
import io.kindred.storage.graph.read.PendingRecord;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A user's relevance judgements.
 *
 * @param file where they were read from; null if a program gave them
 * @param grades by query and item; an item is relevant if its grade is 1 or more
 * @param spelling turns an id into the form that the judgements use
 * @param queries the file or folder of the query graphs
 */
public record Judgements(
    @Nullable Path file,
    Map<String, Map<String, Integer>> grades,
    UnaryOperator<String> spelling,
    Path queries) {
  /** Other graphs only teach what is not relevant; many more would crowd out the examples. */
  private static final int OTHERS_PER_RELEVANT = 2;

  private static final int FEWEST_OTHERS = 200;

  /** The graphs to train on, and how they answer the queries. */
  record Joined(List<Graph> sample, Relevance relevance) {}

  List<Path> files() {
    return file == null ? List.of(queries) : List.of(file, queries);
  }

  Joined join(TrainingGraphs corpus, TrainingGraphs asked, long seed, Consumer<String> warnings) {
    Map<String, List<Graph>> relevant = new LinkedHashMap<>();
    for (String query : grades.keySet()) {
      answersTo(query).keySet().forEach(item -> relevant.put(item, new ArrayList<>()));
    }
    List<Graph> sample = others(corpus, relevant, new Random(seed));
    relevant.values().forEach(sample::addAll);
    warn(
        warnings,
        "relevant items are not in the input",
        relevant.entrySet().stream()
            .filter(item -> item.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .toList());

    Set<String> missing = new LinkedHashSet<>(grades.keySet());
    List<JudgedRelevance.Query> judged = new ArrayList<>();
    asked.forEach(
        PendingRecord::parseQuery,
        record -> {
          String id = spelling.apply(record.id());
          missing.remove(id);
          IdentityHashMap<Graph, Integer> answers = new IdentityHashMap<>();
          answersTo(id)
              .forEach(
                  (item, grade) ->
                      requireNonNull(relevant.get(item))
                          .forEach(graph -> answers.put(graph, grade)));
          if (!answers.isEmpty()) {
            judged.add(new JudgedRelevance.Query(corpus.use(record), answers));
          }
        });
    warn(warnings, "queries are not in " + queries, List.copyOf(missing));
    return new Joined(sample, new JudgedRelevance(judged, seed));
  }

  /** The grades of the items that are relevant to a query. */
  private Map<String, Integer> answersTo(String query) {
    Map<String, Integer> answers = new LinkedHashMap<>(grades.getOrDefault(query, Map.of()));
    answers.values().removeIf(grade -> grade < 1);
    return answers;
  }

  /** Fills in the relevant graphs, and returns a reservoir sample of the rest. */
  private List<Graph> others(
      TrainingGraphs corpus, Map<String, List<Graph>> relevant, Random random) {
    int wanted = Math.max(FEWEST_OTHERS, OTHERS_PER_RELEVANT * relevant.size());
    List<GraphRecord> others = new ArrayList<>();
    AtomicInteger seen = new AtomicInteger();
    corpus.forEach(
        record -> {
          List<Graph> namesakes = relevant.get(spelling.apply(record.id()));
          if (namesakes != null) {
            namesakes.add(corpus.use(record));
          } else if (seen.incrementAndGet() <= wanted) {
            others.add(record);
          } else {
            int slot = random.nextInt(seen.get());
            if (slot < wanted) {
              others.set(slot, record);
            }
          }
        });
    return others.stream().map(corpus::use).collect(Collectors.toCollection(ArrayList::new));
  }

  private void warn(Consumer<String> warnings, String what, List<String> ids) {
    if (!ids.isEmpty()) {
      Object source = file == null ? "the judgements" : file;
      warnings.accept("%s: %,d %s, such as '%s'".formatted(source, ids.size(), what, ids.get(0)));
    }
  }
}
