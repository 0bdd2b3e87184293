package io.kindred.hashing;

/**
 * Vectors of one dimension, such as a graph's node embeddings.
 *
 * @param values vector by vector; not copied
 */
public record VectorSet(int dimension, float[] values) {
  public VectorSet {
    if (dimension < 1 || values.length % dimension != 0) {
      throw new IllegalArgumentException(values.length + " values in dimension " + dimension);
    }
  }

  /** The set of one vector. */
  public static VectorSet of(float[] vector) {
    return new VectorSet(vector.length, vector);
  }

  /** The number of vectors. */
  public int size() {
    return values.length / dimension;
  }

  /** One coordinate of one vector; vectors past the end are zero. */
  float padded(int vector, int coordinate) {
    int index = vector * dimension + coordinate;
    return index < values.length ? values[index] : 0;
  }
}
