package io.kindred.eval.experiment.graphs;

import io.kindred.embedders.TrainingSettings;
import io.kindred.embedders.graph.GraphArchitecture;
import java.util.regex.Pattern;

/**
 * One contender of an experiment.
 *
 * @param options as {@code --set} takes them, between spaces; of two with one name the later holds
 */
public record Arm(String name, GraphArchitecture architecture, String options) {
  /** A variant of this arm. */
  public Arm with(String otherName, String moreOptions) {
    return new Arm(otherName, architecture, options + " " + moreOptions);
  }

  /** Adds the arm's options to the settings. */
  public TrainingSettings configure(TrainingSettings base) {
    TrainingSettings settings = base;
    for (String option : Pattern.compile(" +").splitAsStream(options.strip()).toList()) {
      int equals = option.indexOf('=');
      if (equals > 0) {
        settings = settings.withOption(option.substring(0, equals), option.substring(equals + 1));
      } else if (!option.isEmpty()) {
        throw new IllegalArgumentException("'" + option + "' is not key=value");
      }
    }
    return settings;
  }
}
