package io.kindred.embedders.zoo;

import io.kindred.embedders.graph.EncoderOption;
import java.util.List;

/** A kind of model that {@code kindred zoo} builds. A constructor does no work. */
public interface Zoo {
  String name();

  /** One line on the models and their labels. */
  String description();

  /** What {@code --set} takes. */
  default List<EncoderOption<?>> options() {
    return List.of();
  }

  /** Trains the models and writes them with {@code labels.csv}; see {@link ZooFolder}. */
  void build(ZooSettings settings);
}
