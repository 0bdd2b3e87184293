package io.kindred.embedders.lineage.sketch;

import java.util.List;
import java.util.function.Supplier;

/**
 * A layer of the checkpoint that the sketch may sample.
 *
 * @param key a figure of the values that orders layers of one shape whatever their names
 * @param plane opens the values
 */
record LayerSource(
    String name, Layout layout, String dtype, boolean adapter, double key, Supplier<Plane> plane) {
  /** Equal for layers that a transpose could turn into each other. */
  List<Long> shapeClass() {
    long shorter = Math.min(layout.rows(), layout.columns());
    long longer = Math.max(layout.rows(), layout.columns());
    return List.of(longer, shorter, (long) layout.taps());
  }
}
