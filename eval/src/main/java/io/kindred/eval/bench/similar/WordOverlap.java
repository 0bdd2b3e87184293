package io.kindred.eval.bench.similar;

import io.kindred.storage.graph.Graph;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The weighted Jaccard similarity of the words in two graphs' labels, which ignores the edges. */
final class WordOverlap {
  /** What counts as a word. */
  enum Words {
    /** Names and numbers as they stand. */
    PLAIN("\\w+", ""),
    /** Those and each sign, with the numbers that GCC appends to a variable taken off. */
    UNNUMBERED("\\w+|\\S", "(?:\\.\\d+)?_\\d+(?:\\(D\\))?|(?<=[A-Za-z])\\.\\d+");

    private final Pattern word;
    private final Pattern noise;

    Words(String word, String noise) {
      this.word = Pattern.compile(word);
      this.noise = Pattern.compile(noise);
    }

    Map<String, Long> count(Graph graph) {
      return IntStream.range(0, graph.nodeCount())
          .mapToObj(node -> noise.matcher(graph.nodeLabel(node)).replaceAll(""))
          .flatMap(label -> word.matcher(label).results())
          .collect(Collectors.groupingBy(MatchResult::group, Collectors.counting()));
    }
  }

  private final Words words;
  private final boolean byRarity;
  private final List<Map<String, Long>> corpus;
  private final Map<String, Integer> frequencies = new HashMap<>();

  /** With {@code byRarity}, each count is multiplied by the word's inverse document frequency. */
  WordOverlap(List<Graph> graphs, Words words, boolean byRarity) {
    this.words = words;
    this.byRarity = byRarity;
    corpus = graphs.stream().map(words::count).toList();
    corpus.forEach(
        counts -> counts.keySet().forEach(word -> frequencies.merge(word, 1, Integer::sum)));
  }

  /** The similarity of the query with each graph. */
  double[] with(Graph query) {
    Map<String, Long> own = words.count(query);
    return corpus.stream().mapToDouble(other -> jaccard(own, other)).toArray();
  }

  private double jaccard(Map<String, Long> first, Map<String, Long> second) {
    Set<String> all = new TreeSet<>(first.keySet());
    all.addAll(second.keySet());
    double shared = 0;
    double total = 0;
    for (String word : all) {
      double weight =
          byRarity ? Math.log((corpus.size() + 1) / (frequencies.getOrDefault(word, 0) + 0.5)) : 1;
      shared += weight * Math.min(first.getOrDefault(word, 0L), second.getOrDefault(word, 0L));
      total += weight * Math.max(first.getOrDefault(word, 0L), second.getOrDefault(word, 0L));
    }
    return total == 0 ? 1 : shared / total;
  }
}
