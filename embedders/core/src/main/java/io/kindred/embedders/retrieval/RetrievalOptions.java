package io.kindred.embedders.retrieval;

import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.embedders.graph.Options;
import io.kindred.hashing.CoordinateCost;
import io.kindred.hashing.CoordinateHasher;
import io.kindred.hashing.FourierFeatures;
import java.util.List;

/**
 * The options of {@code --set} that training for retrieval has; docs/graphhash.md lists them.
 *
 * @param ratios whether the loss compares the logarithms of distances
 * @param limit for edit distance, the largest that training tells apart
 * @param bucketBits for the per-coordinate tables
 * @param frequencies for the per-coordinate tables, M
 */
public record RetrievalOptions(
    RankingLoss loss,
    boolean ratios,
    double margin,
    double limit,
    Hashing hashing,
    int bucketBits,
    int frequencies) {
  /** Whose defaults the other options have. */
  public static final EncoderOption<Preset> PRESET =
      EncoderOption.choice("preset", Preset.KINDRED, "the defaults of the other options");

  private static final EncoderOption<RankingLoss> LOSS =
      byPreset(
          EncoderOption.choice("loss", RankingLoss.SORTED, "the distance that training compares"),
          RankingLoss.SINKHORN);
  private static final EncoderOption<Boolean> RATIOS =
      byPreset(EncoderOption.flag("ratios", true, "whether the loss compares logarithms"), false);
  private static final EncoderOption<Double> MARGIN =
      byPreset(EncoderOption.number("margin", 0.6, "the ranking loss's margin"), 0.5);
  private static final EncoderOption<Double> EDIT_LIMIT =
      EncoderOption.number(
          "edit-limit",
          0,
          "the largest edit distance told apart; 0 for 4 insertions and 4 deletions");
  private static final EncoderOption<Hashing> HASHING =
      byPreset(
          EncoderOption.choice("hashing", Hashing.TREES, "how the task's distance is hashed"),
          Hashing.COORDINATES);
  private static final EncoderOption<Integer> BUCKET_BITS =
      EncoderOption.integer(
          "bucket-bits",
          10,
          new Range(1, CoordinateHasher.MOST_BUCKET_BITS),
          "of each per-coordinate table");
  private static final EncoderOption<Integer> FREQUENCIES =
      EncoderOption.integer(
          "frequencies",
          FourierFeatures.FREQUENCIES,
          new Range(1, 100),
          "of the per-coordinate tables' Fourier features");

  static final List<EncoderOption<?>> ALL =
      List.of(PRESET, LOSS, RATIOS, MARGIN, EDIT_LIMIT, HASHING, BUCKET_BITS, FREQUENCIES);

  /** Kindred's own choices, or those of GraphHash's paper. */
  public enum Preset {
    KINDRED,
    PAPER
  }

  /** How the task's distance is hashed. */
  enum Hashing {
    /** Kindred's: learned maps of all coordinates together, and balanced trees. */
    TREES,
    /** The paper's: learned maps and hyperplanes, and one table a coordinate. */
    COORDINATES,
    /** The paper's tables, with random hyperplanes and no maps. */
    RANDOM
  }

  /** Gives an option another default under the paper's preset. */
  public static <T> EncoderOption<T> byPreset(EncoderOption<T> option, T paper) {
    return option.defaultWhere(options -> options.get(PRESET) == Preset.PAPER, paper);
  }

  static RetrievalOptions of(Options options, CoordinateCost cost) {
    double limit = options.get(EDIT_LIMIT);
    return new RetrievalOptions(
        options.get(LOSS),
        options.get(RATIOS),
        options.get(MARGIN),
        limit > 0 ? limit : 4 * (cost.deletion() + cost.insertion()),
        options.get(HASHING),
        options.get(BUCKET_BITS),
        options.get(FREQUENCIES));
  }
}
