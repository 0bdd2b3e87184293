package io.kindred.embedders.train;

import io.kindred.embedders.TrainingSettings;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.List;

/**
 * Which state a loop keeps, and when it stops.
 *
 * @param patience it stops after this many checks in a row whose state it did not keep; 0 for never
 * @param tolerance it keeps the latest state whose error is within this of the least
 * @param average the decay of a moving average that stands in for the weights; 0 for none
 * @param plateau the rate halves after this many checks in a row without a gain; 0 for never
 */
@PublicApi(Tier.ADVANCED)
public record Control(
    TrainingMonitor monitor, int patience, double tolerance, double average, int plateau) {
  /** Takes every step, and keeps the state with the least error. */
  public static final Control PLAIN = new Control(TrainingMonitor.NONE, 0, 0, 0);

  /** Leaves the rate to its schedule. */
  public Control(TrainingMonitor monitor, int patience, double tolerance, double average) {
    this(monitor, patience, tolerance, average, 0);
  }

  /** The option that {@link #of} reads. */
  public static final String PATIENCE = "patience";

  /** Reports to the settings' monitor, and stops early if they set a patience. */
  public static Control of(TrainingSettings settings) {

    return new Control(settings.monitor(), LoopOptions.PATIENCE.valueIn(settings), 0, 0);
  }

  public Control withTolerance(double value) {
    return new Control(monitor, patience, value, average, plateau);
  }

  /** The position of the check whose state is kept; -1 if all have diverged. */
  int kept(List<Check> checks) {
    int kept = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < checks.size(); i++) {
      Check check = checks.get(i);
      if (!check.hasDiverged() && check.error() <= least + tolerance) {
        kept = i;
        least = Math.min(least, check.error());
      }
    }
    return kept;
  }

  /** The share of the scheduled rate that is left after these checks. */
  double rateShare(List<Check> checks) {
    double share = 1;
    double least = Double.POSITIVE_INFINITY;
    int flat = 0;
    for (Check check : checks) {
      if (check.error() < least) {
        least = check.error();
        flat = 0;
      } else if (++flat == plateau) {
        share /= 2;
        flat = 0;
      }
    }
    return share;
  }

  boolean isOutOfPatience(List<Check> checks) {
    return patience > 0 && checks.size() - 1 - kept(checks) >= patience;
  }
}
