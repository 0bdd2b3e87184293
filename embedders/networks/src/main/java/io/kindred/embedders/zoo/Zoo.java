package io.kindred.embedders.zoo;

import java.util.List;

/** A kind of model that {@code kindred zoo} builds. A constructor does no work. */
public interface Zoo {
  String name();

  /** One line on the models and their labels. */
  String description();

  /** The names of its settings. */
  default List<String> options() {
    return List.of();
  }

  /** Trains the models and writes them with {@code labels.csv}; see {@link ZooFolder}. */
  void build(ZooSettings settings);
}
