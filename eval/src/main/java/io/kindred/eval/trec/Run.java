package io.kindred.eval.trec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A TREC run. As in trec_eval, hits are ordered by falling score, and ties by falling id; the rank
 * field and the order of the lines do not count.
 *
 * @param name of its file
 * @param rankings each query's items, best first
 */
public record Run(String name, Map<String, List<String>> rankings) {
  private static final Pattern INFINITE = Pattern.compile("(?i)[-+]?inf(inity)?");

  /** C compares bytes, which differs from Java's order of strings beyond the basic plane. */
  private static final Comparator<String> BY_BYTES =
      Comparator.comparing(id -> id.getBytes(UTF_8), Arrays::compareUnsigned);

  /** Reads lines of {@code query Q0 item rank score tag}. */
  public static Run read(Source source, Notes notes) {
    Map<String, List<String>> rankings = new LinkedHashMap<>();
    TrecFormat.RUN
        .read(source, notes, Run::score)
        .forEach((query, scores) -> rankings.put(query, ranked(scores)));
    return new Run(source.name(), rankings);
  }

  private static List<String> ranked(Map<String, Double> scores) {
    return scores.entrySet().stream()
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .thenComparing(Map.Entry::getKey, BY_BYTES)
                .reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  private static double score(String word, Text text) {
    if (INFINITE.matcher(word).matches()) {
      return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    try {
      // Adding zero makes -0 tie with 0.
      return new BigDecimal(word).doubleValue() + 0.0;
    } catch (NumberFormatException e) {
      throw text.error("the score " + Words.quote(word) + " is no number such as 0.25 or -3e2");
    }
  }
}
