package io.kindred.spark;

import io.kindred.index.IndexSummary;
import io.kindred.index.json.JsonText;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** What a run, or a part of it, did; see {@link IndexSummary}. */
record Summary(
    long items, long rejected, long repeats, long renamed, long passedOver, List<String> warnings)
    implements Serializable {
  private static final int MOST_WARNINGS = 1000;

  Summary {
    warnings = warnings.stream().distinct().limit(MOST_WARNINGS).toList();
  }

  static Summary ofWarnings(List<String> warnings) {
    return new Summary(0, 0, 0, 0, 0, warnings);
  }

  Summary plus(Summary other) {
    return new Summary(
        items + other.items,
        rejected + other.rejected,
        repeats + other.repeats,
        renamed + other.renamed,
        passedOver + other.passedOver,
        Stream.concat(warnings.stream(), other.warnings.stream()).toList());
  }

  String toJson() {
    return JsonText.of(
        JsonText.object(
            "items",
            items,
            "rejected",
            rejected,
            "repeats",
            repeats,
            "renamed",
            renamed,
            "passedOver",
            passedOver,
            "warnings",
            warnings));
  }

  String describe(JobOptions options) {
    return "%,d items in %s; %,d rejected, %,d warnings. See %s/%s."
        .formatted(
            items,
            options.opensearch != null ? options.opensearch : options.output,
            rejected,
            warnings.size(),
            options.output,
            Output.SUMMARY);
  }
}
