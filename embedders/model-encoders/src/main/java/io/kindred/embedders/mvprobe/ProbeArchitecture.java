package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.TrainingSettings.Range;
import io.kindred.embedders.graph.EncoderOption;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.List;

/**
 * The shape of a {@link ProbeNetwork}.
 *
 * @param probes the probes of each branch: r
 * @param projection the values that each probe's response is projected to: d
 */
record ProbeArchitecture(
    List<ProbeBranch> branches,
    int probes,
    int projection,
    int embedding,
    Scaling scaling,
    Fusion fusion) {
  private static final EncoderOption<String> BRANCHES =
      EncoderOption.text(
          "branches",
          "row,column,row2,column2",
          "the views; row3, column3, row4 and column4 are the higher orders");
  private static final EncoderOption<Integer> PROBES =
      EncoderOption.integer("probes", 16, new Range(1, 4096), "the probes of each branch");
  private static final EncoderOption<Integer> PROJECTION =
      EncoderOption.integer(
          "projection",
          16,
          new Range(1, 4096),
          "the values that each probe's response is projected to");
  private static final EncoderOption<Integer> EMBEDDING =
      EncoderOption.integer(
          "embedding", 64, new Range(1, 4096), "the width of the vector that is searched");
  private static final EncoderOption<Scaling> SCALING =
      EncoderOption.choice(
          "scaling",
          Scaling.STANDARD,
          "how each response is scaled; branches=row with scaling=none is ProbeX");
  private static final EncoderOption<Fusion> FUSION =
      EncoderOption.choice(
          "fusion",
          Fusion.CONCAT,
          "joins the branches equally, or by a learned weight for each branch or order");

  static final List<EncoderOption<?>> OPTIONS =
      List.of(BRANCHES, PROBES, PROJECTION, EMBEDDING, SCALING, FUSION);

  /** How the branches' features are weighted before they are joined. */
  enum Fusion {
    /** Equally. */
    CONCAT,
    /** By a learned weight for each branch. */
    BRANCH,
    /** By a learned weight for each order. */
    ORDER
  }

  ProbeArchitecture {
    // Weights, their gradient, Adam's two moments and the best state: five floats each.
    double megabytes = 5.0 * Float.BYTES * branches.size() * probes * projection * embedding / 1e6;
    if (megabytes > 16_000) {
      throw new KindredException(
          "these probes, projection and embedding would take %.0f MB to train; lower one"
              .formatted(megabytes));
    }
  }

  /**
   * The defaults suit a CPU; the paper has 128 probes, a projection of 128 and an embedding of 512.
   */
  static ProbeArchitecture of(TrainingSettings settings) {
    String branches = BRANCHES.valueIn(settings);
    return new ProbeArchitecture(
        Arrays.stream(branches.split(",", -1))
            .map(String::strip)
            .map(ProbeBranch::labelled)
            .distinct()
            .toList(),
        PROBES.valueIn(settings),
        PROJECTION.valueIn(settings),
        EMBEDDING.valueIn(settings),
        SCALING.valueIn(settings),
        FUSION.valueIn(settings));
  }

  static ProbeArchitecture read(EncoderFile file) {
    return new ProbeArchitecture(
        file.listSetting("branches", String.class).stream().map(ProbeBranch::labelled).toList(),
        file.intSetting("probes"),
        file.intSetting("projection"),
        file.intSetting("embedding"),
        Scaling.valueOf(file.textSetting("scaling")),
        Fusion.valueOf(file.textSetting("fusion")));
  }

  void write(EncoderFile.Builder file) {
    file.setting("branches", branches.stream().map(branch -> branch.label).toList())
        .setting("probes", probes)
        .setting("projection", projection)
        .setting("embedding", embedding)
        .setting("scaling", scaling.name())
        .setting("fusion", fusion.name());
  }
}
