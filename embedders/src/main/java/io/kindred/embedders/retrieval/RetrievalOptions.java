package io.kindred.embedders.retrieval;

import io.kindred.embedders.TrainingSettings;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.FourierFeatures;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The options of {@code --set} that every retrieval encoder has; docs/graphhash.md lists them.
 *
 * @param structure whether nodes get ring and degree features
 * @param ratios whether the loss compares the logarithms of distances
 * @param limit for edit distance, the largest that training tells apart
 * @param bucketBits for the per-coordinate tables
 * @param frequencies for the per-coordinate tables, M
 */
record RetrievalOptions(
    NetworkShape shape,
    boolean structure,
    RankingLoss loss,
    boolean ratios,
    double rate,
    double margin,
    double limit,
    Hashing hashing,
    int bucketBits,
    int frequencies) {
  static final List<String> NAMES =
      List.of(
          "preset",
          "width",
          "message-width",
          "layers",
          "dimension",
          "structure",
          "loss",
          "ratios",
          "rate",
          "margin",
          "edit-limit",
          "hashing",
          "bucket-bits",
          "frequencies");

  /** How the task's distance is hashed. */
  enum Hashing {
    /** Kindred's: learned maps of all coordinates together, and balanced trees. */
    TREES,
    /** The paper's: learned maps and hyperplanes, and one table a coordinate. */
    COORDINATES,
    /** The paper's tables, with random hyperplanes and no maps. */
    RANDOM
  }

  static RetrievalOptions of(TrainingSettings settings, CoordinateCost cost) {
    boolean paper = settings.choiceOption("preset", "kindred", "paper").equals("paper");
    TrainingSettings.Range widths = new TrainingSettings.Range(1, 512);
    int width = settings.intOption("width", paper ? 10 : 16, widths);
    return new RetrievalOptions(
        new NetworkShape(
            width,
            settings.intOption("message-width", paper ? 2 * width : width, widths),
            settings.intOption("layers", paper ? 3 : 2, new TrainingSettings.Range(1, 16)),
            settings.intOption("dimension", paper ? 10 : 24, new TrainingSettings.Range(1, 256))),
        settings.booleanOption("structure", !paper),
        choice(settings, "loss", paper ? RankingLoss.SINKHORN : RankingLoss.SORTED),
        settings.booleanOption("ratios", !paper),
        settings.doubleOption("rate", 0.01),
        settings.doubleOption("margin", paper ? 0.5 : 1),
        settings.doubleOption("edit-limit", 4 * (cost.deletion() + cost.insertion())),
        choice(settings, "hashing", paper ? Hashing.COORDINATES : Hashing.TREES),
        settings.intOption(
            "bucket-bits", 10, new TrainingSettings.Range(1, CoordinateHasher.MOST_BUCKET_BITS)),
        settings.intOption(
            "frequencies", FourierFeatures.FREQUENCIES, new TrainingSettings.Range(1, 100)));
  }

  private static <E extends Enum<E>> E choice(TrainingSettings settings, String name, E fallback) {
    Class<E> type = fallback.getDeclaringClass();
    String[] choices =
        Stream.concat(Stream.of(fallback), Arrays.stream(type.getEnumConstants()))
            .distinct()
            .map(choice -> choice.name().toLowerCase(Locale.ROOT))
            .toArray(String[]::new);
    return Enum.valueOf(type, settings.choiceOption(name, choices).toUpperCase(Locale.ROOT));
  }
}
