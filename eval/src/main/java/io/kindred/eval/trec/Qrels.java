package io.kindred.eval.trec;

import io.kindred.storage.text.Notes;
import io.kindred.storage.text.Source;
import io.kindred.storage.text.Text;
import io.kindred.storage.text.Words;
import java.math.BigDecimal;
import java.util.Map;

/**
 * TREC relevance judgements. An item is relevant if its grade is 1 or more.
 *
 * @param name of their file
 * @param grades by query and item
 */
public record Qrels(String name, Map<String, Map<String, Integer>> grades) {
  /** Reads lines of {@code query 0 item grade}. */
  public static Qrels read(Source source, Notes notes) {
    return new Qrels(source.name(), TrecFormat.QRELS.read(source, notes, Qrels::grade));
  }

  private static int grade(String word, Text text) {
    try {
      return new BigDecimal(word).intValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw text.error("the grade " + Words.quote(word) + " is no whole number such as 0, 1 or 2");
    }
  }
}
