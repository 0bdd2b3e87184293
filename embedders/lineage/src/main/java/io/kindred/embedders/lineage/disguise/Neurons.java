package io.kindred.embedders.lineage.disguise;

import java.util.List;
import java.util.stream.Stream;

/**
 * Units that can trade places without changing what a network computes: the neurons of a hidden
 * layer, the channels of a convolution, attention heads, or the residual stream.
 *
 * @param writers the axes that produce the units' values
 * @param readers the axes that consume them
 * @param bystanders axes that only follow the units' order, such as a norm's gains
 */
public record Neurons(
    int count, Symmetry symmetry, List<Axis> writers, List<Axis> readers, List<Axis> bystanders) {
  /** What may be done to a unit, besides moving it, if its readers make up for it. */
  public enum Symmetry {
    /** Nothing, as behind GELU or a layer norm. */
    NONE,
    /** A positive scale, as behind ReLU. */
    SCALE,
    /** A sign, as behind tanh. */
    SIGN,
    /** Both, where no activation lies between writers and readers. */
    LINEAR
  }

  /** An axis of a tensor. If it is longer than the units are many, each unit owns a run of it. */
  public record Axis(String tensor, int axis) {}

  /** Units without bystanders. */
  public static Neurons between(
      List<Axis> writers, List<Axis> readers, int count, Symmetry symmetry) {
    return new Neurons(count, symmetry, writers, readers, List.of());
  }

  List<Axis> axes() {
    return Stream.of(writers, readers, bystanders).flatMap(List::stream).toList();
  }

  Neurons withCount(int newCount) {
    return new Neurons(newCount, symmetry, writers, readers, bystanders);
  }
}
