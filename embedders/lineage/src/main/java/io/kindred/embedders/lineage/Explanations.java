package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.align.LayerMatch;
import java.util.List;
import java.util.Locale;

/** Puts findings into words. */
final class Explanations {
  private Explanations() {}

  static String of(Verdict verdict, LayerMatches findings) {
    return switch (verdict) {
      case IDENTICAL -> "Both hold the same values.";
      case COPY -> copy(findings);
      case RELATED ->
          matched(findings)
              + undone(findings)
              + " The models have a common origin: one descends from the other, both descend from"
              + " a third, or they were only started from the same random seed.";
      case UNRELATED -> unrelated(findings);
    };
  }

  private static String copy(LayerMatches findings) {
    String undone = undone(findings);
    return "The sampled weights are the same up to order, scale, sign or precision."
        + (undone.isEmpty()
            ? " The files differ in buffers or in how the weights are stored."
            : undone);
  }

  private static String unrelated(LayerMatches findings) {
    if (!findings.comparable()) {
      return "The models have no learned layers of comparable shapes.";
    }
    if (findings.telling().isEmpty()) {
      return "No layer matches clearly better than those of separately trained models do.";
    }
    return matched(findings) + " That is too little to show a common origin.";
  }

  private static String matched(LayerMatches findings) {
    List<LayerMatch> telling = findings.telling();
    return String.format(
        Locale.ROOT,
        "%d of %d sampled layers %s, holding %.0f%% of the smaller model's sampled weights, with a"
            + " mean similarity of %.3f where strangers reach %.3f.",
        telling.size(),
        findings.layers(),
        telling.size() == 1 ? "matches" : "match",
        100 * findings.share(),
        telling.stream().mapToDouble(LayerMatch::similarity).average().orElse(0),
        telling.stream().mapToDouble(LayerMatch::strangers).average().orElse(0));
  }

  private static String undone(LayerMatches findings) {
    List<String> changes = findings.changes().stream().map(Change::description).toList();
    return changes.isEmpty() ? "" : " Undone: " + String.join(", ", changes) + ".";
  }
}
