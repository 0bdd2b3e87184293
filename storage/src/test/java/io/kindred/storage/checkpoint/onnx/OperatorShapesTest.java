package io.kindred.storage.checkpoint.onnx;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.OperationGraph.Operation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorShapesTest {
  /**
   * An input is a shape such as {@code 2x3}, a list such as {@code =0,-1}, or {@code _} for none.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Conv          | 1x3x9x7 8x3x3x3 | strides=2,2 pads=1,0,1,0 | 1x8x5x3
          Conv          | 1x3x9x9 8x3x3x3 | dilations=2,3            | 1x8x5x3
          Conv          | 1x3x2x2 8x3x3x3 |                          |
          ConvTranspose | 1x4x3x3 4x2x3x3 | strides=3,2 group=2      | 1x4x9x7
          MaxPool       | 1x2x4x4         | kernel_shape=3,3 strides=2,2 ceil_mode=1 | 1x2x2x2
          MaxPool       | 1x2x4x4         | kernel_shape=3,3 strides=0,0 |
          MaxPool       | 1x2x2x2         | kernel_shape=1,1 strides=2,2 ceil_mode=1 | 1x2x1x1
          Gemm          | 5x2 7x5         | transA=1 transB=1        | 2x7
          MatMul        | 6x1x2x3 4x3x5   |                          | 6x4x2x5
          MatMul        | 2x3 3           |                          | 2
          Add           | 4x1x3 5x1       |                          | 4x5x3
          Add           | 4x2 3           |                          |
          ReduceMean    | 2x3x4           | axes=-1,0 keepdims=0     | 3
          Flatten       | 2x3x4           |                          | 2x12
          Reshape       | 2x3x4 =0,-1,2   |                          | 2x6x2
          Reshape       | 2x3x4 3         |                          |
          Transpose     | 2x3x4           | perm=0,2,1               | 2x4x3
          Squeeze       | 1x3x1 =-1       |                          | 1x3
          Unsqueeze     | 3x4             | axes=0,-1                | 1x3x4x1
          Concat        | 2x3 2x4         | axis=-1                  | 2x7
          Split         | 2x7 =3,4        | axis=1                   | 2x3
          Gather        | 9x4 2x3         |                          | 2x3x4
          Slice         | 2x9 =-8 =99 =1 =3 |                        | 2x3
          Pad           | 2x3 =0,1,0,2    |                          | 2x6
          Resize        | 1x3x4 _ =1,1,2.5 |                         | 1x3x10
          LSTM          | 1x3x4           |                          |
          """)
  void anOperatorHasItsShapeOrNone(String type, String inputs, String attributes, String expected) {
    OnnxStep step = step(type, inputs, attributes == null ? "" : attributes);
    assertEquals(
        Optional.ofNullable(expected).map(shape -> Arrays.toString(sizes(shape, "x"))),
        OnnxShapes.ifKnown(
                () -> LayoutShapes.of(step, 0).orElseGet(() -> ArithmeticShapes.of(step)))
            .map(Arrays::toString));
  }

  private static OnnxStep step(String type, String inputs, String attributes) {
    List<String> names = List.of(inputs.replace("_", "").split(" ", -1));
    Map<String, long[]> shapes = new HashMap<>();
    Map<String, double[]> values = new HashMap<>();
    for (String name : names) {
      if (name.startsWith("=")) {
        values.put(
            name,
            Arrays.stream(name.substring(1).split(",")).mapToDouble(Double::parseDouble).toArray());
      } else if (!name.isEmpty()) {
        shapes.put(name, sizes(name, "x"));
      }
    }
    Map<String, Object> lists = new HashMap<>();
    Pattern.compile("(\\w+)=(\\S+)")
        .matcher(attributes)
        .results()
        .forEach(
            each ->
                lists.put(
                    each.group(1), Arrays.stream(sizes(each.group(2), ",")).boxed().toList()));
    return new OnnxStep(
        new Operation("", type, names, "y", Metadata.of(lists)), List.of("y"), shapes, values);
  }

  private static long[] sizes(String text, String separator) {
    return Arrays.stream(text.split(separator)).mapToLong(Long::parseLong).toArray();
  }
}
