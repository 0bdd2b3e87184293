package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;
import java.util.Objects;

/** Losses, each a scalar mean. */
@PublicApi(Tier.ADVANCED)
public final class Losses {
  private Losses() {}

  public static Tensor meanSquaredError(Tensor predictions, Tensor targets) {
    checkSameShape(predictions, targets);
    return predictions.sub(targets).square().mean();
  }

  /** The mean over all entries, for targets from 0 to 1. */
  public static Tensor binaryCrossEntropy(Tensor logits, Tensor targets) {
    checkSameShape(logits, targets);
    return logits.softplus().sub(logits.mul(targets)).mean();
  }

  /** The mean over the rows of {@code [rows, classes]} logits, given each row's class. */
  public static Tensor crossEntropy(Tensor logits, int[] classes) {
    if (logits.shape.length != 2 || logits.size(0) != classes.length) {
      throw new IllegalArgumentException(classes.length + " classes for " + logits);
    }
    int width = logits.size(1);
    float[] weights = new float[logits.size()];
    for (int row = 0; row < classes.length; row++) {
      weights[row * width + Objects.checkIndex(classes[row], width)] = -1f / classes.length;
    }
    return logits.logSoftmax(1).mul(logits.tape().constant(weights, logits.shape)).sum();
  }

  /** Broadcasting {@code [n, 1]} against {@code [n]} would silently compare all pairs. */
  private static void checkSameShape(Tensor predictions, Tensor targets) {
    if (!Arrays.equals(predictions.shape, targets.shape)) {
      throw Shapes.mismatch("compare", predictions.shape, targets.shape);
    }
  }
}
