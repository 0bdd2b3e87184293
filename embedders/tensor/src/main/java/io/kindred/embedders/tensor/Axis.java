package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** One axis of a tensor, seen as the middle one of the shape {@code [outer, length, inner]}. */
@PublicApi(Tier.ADVANCED)
public record Axis(int outer, int length, int inner) {
  static Axis of(int[] shape, int axis) {
    int outer = 1;
    int inner = 1;
    for (int i = 0; i < axis; i++) {
      outer *= shape[i];
    }
    for (int i = axis + 1; i < shape.length; i++) {
      inner *= shape[i];
    }
    return new Axis(outer, shape[axis], inner);
  }
}
