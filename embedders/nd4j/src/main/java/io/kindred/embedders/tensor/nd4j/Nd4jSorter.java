package io.kindred.embedders.tensor.nd4j;

import io.kindred.embedders.tensor.Axis;
import java.util.Arrays;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.DynamicCustomOp;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;

/** A stable sort along an axis, by ND4J's {@code top_k}. */
final class Nd4jSorter {
  private Nd4jSorter() {}

  /** For each place of the sorted {@code [outer, length, inner]}, its source's flat position. */
  static INDArray order(INDArray x, Axis axis) {
    long lines = (long) axis.outer() * axis.inner();
    int length = axis.length();
    INDArray keys = distinctKeys(x.permute(0, 2, 1).dup('c').reshape('c', lines, length), length);
    INDArray sources = Nd4j.createUninitialized(DataType.INT64, lines, length);
    Nd4j.exec(
        DynamicCustomOp.builder("top_k")
            .addInputs(keys)
            .addOutputs(keys.ulike(), sources)
            .addIntegerArguments(length)
            .addBooleanArguments(true)
            .build());
    long[] starts = new long[Math.toIntExact(lines)];
    Arrays.setAll(
        starts, line -> (long) (line / axis.inner()) * length * axis.inner() + line % axis.inner());
    sources.muli(axis.inner()).addi(Nd4j.createFromArray(starts).reshape(lines, 1));
    return sources
        .reshape('c', axis.outer(), axis.inner(), length)
        .permute(0, 2, 1)
        .dup('c')
        .reshape(x.length());
  }

  /**
   * {@code top_k} reports one position for all equal values. So each value, as a double, is raised
   * by less than the gap to the next float, and the more the earlier it stands.
   */
  private static INDArray distinctKeys(INDArray lines, int length) {
    double[] earliness = new double[length];
    Arrays.setAll(earliness, i -> 0x1p-26 * (length - i) / length);
    INDArray values = lines.castTo(DataType.DOUBLE);
    INDArray raise = Transforms.abs(values, true).addi((double) Float.MIN_VALUE);
    return raise.muli(Nd4j.createFromArray(earliness).reshape(1, length)).addi(values);
  }
}
