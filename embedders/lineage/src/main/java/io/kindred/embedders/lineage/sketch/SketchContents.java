package io.kindred.embedders.lineage.sketch;

import java.util.List;

/**
 * The samples of a model, which are all that a sketch of format 1 holds.
 *
 * @param digest SHA-256 of the sorted digests of all weight tensors
 * @param parameters the number of values in weight tensors
 * @param tensors the number of weight tensors
 * @param vectors the longest biases and other vectors that vary
 */
public record SketchContents(
    byte[] digest, long parameters, int tensors, List<SampledLayer> layers, List<Vector> vectors) {

  /** A bias or a norm's weights: too short to show an origin, but enough to show a change. */
  public record Vector(long length, float meanSize) {}
}
