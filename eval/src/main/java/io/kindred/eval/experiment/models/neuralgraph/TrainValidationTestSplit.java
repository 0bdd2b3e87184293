package io.kindred.eval.experiment.models.neuralgraph;

import io.kindred.embedders.train.Split;
import java.util.List;

/** Items to train on, to choose a state by, and to test on. */
public record TrainValidationTestSplit<T>(Split<T> split, List<T> test) {
  /** Takes the last items for testing, and as many before them for validation. */
  public static <T> TrainValidationTestSplit<T> of(List<T> items, int heldOut) {
    int testFrom = items.size() - heldOut;
    return new TrainValidationTestSplit<>(
        new Split<>(
            items.subList(0, testFrom - heldOut), items.subList(testFrom - heldOut, testFrom)),
        items.subList(testFrom, items.size()));
  }

  /** Such as {@code 1500/250/250}. */
  public String sizes() {
    return split.training().size() + "/" + split.validation().size() + "/" + test.size();
  }
}
