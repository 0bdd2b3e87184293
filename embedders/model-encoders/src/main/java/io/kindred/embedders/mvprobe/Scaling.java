package io.kindred.embedders.mvprobe;

import io.kindred.embedders.tensor.Tensor;

/** What is done to each response of each checkpoint, over all its entries, before projection. */
enum Scaling {
  /** Mean 0 and sample deviation 1. Without it the higher orders drown the first. */
  STANDARD,
  /** Euclidean length 1. */
  L2,
  NONE;

  private static final float EPSILON = 1e-8f;

  /** Keeps the root's gradient finite for a matrix of zeros. */
  private static final float TINY = 1e-30f;

  /** Scales each entry of the first axis by itself. */
  Tensor apply(Tensor responses) {
    Tensor flat = responses.reshape(responses.size(0), -1);
    Tensor scaled =
        switch (this) {
          case STANDARD ->
              overRoot(flat.sub(flat.mean(1).unsqueeze(1)), Math.max(1, flat.size(1) - 1));
          case L2 -> overRoot(flat, 1);
          case NONE -> flat;
        };
    return scaled.reshape(responses.shape());
  }

  private static Tensor overRoot(Tensor rows, int divisor) {
    return rows.div(
        rows.square().sum(1).mul(1f / divisor).add(TINY).sqrt().add(EPSILON).unsqueeze(1));
  }
}
