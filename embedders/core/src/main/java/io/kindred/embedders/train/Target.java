package io.kindred.embedders.train;

import io.kindred.embedders.EncoderFile;
import io.kindred.embedders.tensor.Tensor;
import java.util.List;
import java.util.Map;

/**
 * One column of a labels table, as some of a head's outputs. Rows without a value teach nothing.
 */
interface Target {
  String name();

  /** The number of outputs it takes. */
  int width();

  /** The loss summed over the rows of {@code [rows, width]} outputs, each of which has a value. */
  Tensor loss(Tensor outputs, List<Object> values);

  /** Adds what one row of outputs says, under names that start with {@code key}. */
  void predict(float[] outputs, String key, Map<String, Object> predictions);

  /** The name of the figure that {@link #score} gives. */
  String metric();

  /** How well outputs match values: 1 at best. */
  double score(List<float[]> outputs, List<Object> values);

  /** Stores what its {@code read} method needs, in settings that start with {@code key}. */
  void write(EncoderFile.Builder file, String key);
}
