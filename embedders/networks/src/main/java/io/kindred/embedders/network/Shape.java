package io.kindred.embedders.network;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The sizes of one example at some stage of a network: {@code [features]}, {@code [tokens,
 * features]} or {@code [channels, height, width]}. Its values lie in row-major order.
 */
@PublicApi(Tier.ADVANCED)
public record Shape(List<Integer> sizes) {
  /** The most values at any stage, so that a description cannot exhaust the heap. */
  private static final int MAX_SIZE = 1 << 24;

  public Shape {
    sizes = List.copyOf(sizes);
    double size = sizes.stream().mapToDouble(each -> each).reduce(1, (a, b) -> a * b);
    if (sizes.isEmpty() || sizes.size() > 3 || Collections.min(sizes) < 1 || size > MAX_SIZE) {
      throw new IllegalArgumentException(
          "a shape has one to three positive sizes and at most %d values, not %s"
              .formatted(MAX_SIZE, sizes));
    }
  }

  public static Shape of(int... sizes) {
    return new Shape(Arrays.stream(sizes).boxed().toList());
  }

  public int rank() {
    return sizes.size();
  }

  public boolean isImage() {
    return rank() == 3;
  }

  /** The number of values. */
  public int size() {
    return sizes.stream().reduce(1, Math::multiplyExact);
  }

  public int size(int axis) {
    return sizes.get(axis);
  }

  /** The number of neurons: an image's channels, else the features. */
  public int units() {
    return size(isImage() ? 0 : rank() - 1);
  }

  /** The values that each neuron takes: one for each pixel or token. */
  public int positions() {
    return size() / units();
  }

  /** Where a neuron's value at a pixel or token lies. */
  public int index(int unit, int position) {
    return isImage() ? unit * positions() + position : position * units() + unit;
  }

  /** This shape with another number of neurons. */
  public Shape withUnits(int units) {
    List<Integer> changed = new ArrayList<>(sizes);
    changed.set(isImage() ? 0 : rank() - 1, units);
    return new Shape(changed);
  }

  /** The shape of a tensor that holds this many examples. */
  public int[] batched(int examples) {
    return IntStream.concat(IntStream.of(examples), sizes.stream().mapToInt(size -> size))
        .toArray();
  }

  /** Such as {@code 1x28x28}. */
  @Override
  public String toString() {
    return sizes.stream().map(Object::toString).collect(Collectors.joining("x"));
  }
}
