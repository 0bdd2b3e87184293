package io.kindred.embedders.mvprobe;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.TrainingSettings;
import io.kindred.storage.KindredException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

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
  static final List<String> OPTIONS =
      List.of("branches", "probes", "projection", "embedding", "scaling", "fusion");

  private static final TrainingSettings.Range WIDTHS = new TrainingSettings.Range(1, 4096);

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
    String branches = settings.textOption("branches", "row,column,row2,column2");
    return new ProbeArchitecture(
        Arrays.stream(branches.split(",", -1))
            .map(String::strip)
            .map(ProbeBranch::labelled)
            .distinct()
            .toList(),
        settings.intOption("probes", 16, WIDTHS),
        settings.intOption("projection", 16, WIDTHS),
        settings.intOption("embedding", 64, WIDTHS),
        Scaling.valueOf(
            settings.choiceOption("scaling", "standard", "l2", "none").toUpperCase(Locale.ROOT)),
        Fusion.valueOf(
            settings.choiceOption("fusion", "concat", "branch", "order").toUpperCase(Locale.ROOT)));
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
