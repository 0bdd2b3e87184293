package io.kindred.embedders.tensor.nd4j;

import io.kindred.embedders.tensor.Axis;
import io.kindred.embedders.tensor.Buffer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** A contiguous vector. ND4J has no plain empty array, so an empty buffer holds a spare value. */
record DeviceArray(INDArray array, int size) implements Buffer {
  static INDArray flat(Buffer buffer) {
    return ((DeviceArray) buffer).array;
  }

  /** A row-major view. */
  static INDArray view(Buffer buffer, int... shape) {
    return flat(buffer).reshape('c', shape);
  }

  static INDArray view(Buffer buffer, Axis axis) {
    return view(buffer, axis.outer(), axis.length(), axis.inner());
  }
}
