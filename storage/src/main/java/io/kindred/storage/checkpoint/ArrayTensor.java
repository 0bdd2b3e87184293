package io.kindred.storage.checkpoint;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Arrays;

/** A tensor on the heap, in row-major order. It shares its arrays with whoever made it. */
@PublicApi(Tier.ADVANCED)
public record ArrayTensor(String name, long[] shape, float[] values) implements StoredTensor {
  public ArrayTensor {
    if (Arrays.stream(shape).reduce(1, Math::multiplyExact) != values.length) {
      throw new IllegalArgumentException(
          name + ": shape " + Arrays.toString(shape) + " does not hold " + values.length);
    }
  }

  @Override
  public Kind kind() {
    return Kind.FLOAT;
  }

  @Override
  public String dtype() {
    return "f32";
  }

  @Override
  public void read(long from, float[] into, int offset, int length) {
    System.arraycopy(values, Math.toIntExact(from), into, offset, length);
  }

  @Override
  public void read(long from, double[] into, int offset, int length) {
    int start = Math.toIntExact(from);
    for (int i = 0; i < length; i++) {
      into[offset + i] = values[start + i];
    }
  }
}
