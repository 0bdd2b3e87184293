package io.kindred.embedders.lineage;

import io.kindred.embedders.lineage.align.Change;
import io.kindred.embedders.lineage.align.LayerMatch;
import io.kindred.embedders.lineage.ledger.AdapterFit;
import io.kindred.embedders.lineage.ledger.Ledger;
import io.kindred.embedders.lineage.ledger.Link;
import io.kindred.embedders.lineage.ledger.TensorDifference;
import io.kindred.embedders.lineage.trace.Inventory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts findings into words. */
final class Explanations {
  static final String NO_LAYERS = "The models have no learned layers of comparable shapes.";

  private static final String COMMON_ORIGIN =
      " The models have a common origin: one descends from the other, both descend from"
          + " a third, or they were only started from the same random seed.";

  private Explanations() {}

  static String of(Verdict verdict, LayerMatches findings) {
    return switch (verdict) {
      case IDENTICAL -> "Both hold the same values.";
      case COPY -> copy("The sampled weights are", findings.changes());
      case RELATED -> matched(findings) + undone(findings.changes()) + COMMON_ORIGIN;
      case UNRELATED -> unrelated(findings);
    };
  }

  private static String copy(String what, Set<Change> undone) {
    return what
        + " the same up to order, scale, sign or precision."
        + (undone.isEmpty()
            ? " The files differ in buffers or in how the weights are stored."
            : undone(undone));
  }

  private static String unrelated(LayerMatches findings) {
    if (!findings.comparable()) {
      return NO_LAYERS;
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

  static String copy(Ledger ledger) {
    return copy("Every weight tensor is", ledger.undone())
        + (ledger.restsOnTolerance()
            ? " A fine-tune that moved the weights less than their quantisation would look the same."
            : "")
        + (ledger.passesOverVectors()
            ? " The biases and gains of rescaled neurons could not be compared."
            : "");
  }

  static String related(Ledger ledger, int matrices) {
    List<Link> links = ledger.matrixLinks();
    Map<TensorDifference.Kind, Long> counts =
        ledger.differences().stream()
            .collect(
                Collectors.groupingBy(TensorDifference::kind, TreeMap::new, Collectors.counting()));
    String found =
        links.isEmpty()
            ? ""
            : String.format(
                Locale.ROOT,
                "%d of the query's %d matrices have a counterpart, and differ from it by %.2f%% on average. ",
                links.stream().mapToInt(link -> link.query().size()).sum(),
                matrices,
                100 * links.stream().mapToDouble(Link::distance).average().orElseThrow());
    return found
        + counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey().label())
            .collect(Collectors.joining(", ", "Tensors: ", "."))
        + undone(ledger.undone())
        + COMMON_ORIGIN;
  }

  static String adapter(AdapterFit fit) {
    return "An adapter holds none of its base's weights, so it cannot be compared with a full model. "
        + fit.describe()
        + (fit.fits()
            ? " Given a collection that holds the base, origin tells whether it was merged."
            : "");
  }

  /** Names the first part of either file that could not be read. */
  static String unread(Inventory query, Inventory candidate, Verdict verdict) {
    boolean alike = verdict == Verdict.IDENTICAL || verdict == Verdict.COPY;
    List<Inventory.Unread> unread =
        Stream.concat(query.unread().stream(), candidate.unread().stream()).distinct().toList();
    return unread.isEmpty()
        ? ""
        : " Not read%s: '%s' (%s)%s."
            .formatted(
                alike ? ", but stored alike" : "",
                unread.get(0).name(),
                unread.get(0).reason(),
                unread.size() > 1 ? " and " + (unread.size() - 1) + " more" : "");
  }

  private static String undone(Set<Change> undone) {
    List<String> changes = undone.stream().map(Change::description).toList();
    return changes.isEmpty() ? "" : " Undone: " + String.join(", ", changes) + ".";
  }
}
