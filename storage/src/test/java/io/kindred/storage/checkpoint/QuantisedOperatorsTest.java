package io.kindred.storage.checkpoint;

import static io.kindred.storage.checkpoint.Fixtures.concat;
import static io.kindred.storage.checkpoint.Fixtures.field;
import static io.kindred.storage.checkpoint.Fixtures.latin1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ONNX's static quantisation. Each weight has the codes 11 to 14, and two channels. */
class QuantisedOperatorsTest {
  private static final int FLOAT = 1;
  private static final int INT8 = 3;
  private static final int INT32 = 6;

  /**
   * The channels have the scales 0.5 and 2, and the zero points 10 and 12. A bias has the codes 4
   * and -8, and the input's scale of 0.25 besides.
   */
  @ParameterizedTest
  @CsvSource({
    "QLinearConv, x xs xz w ws wz ys yz b, 2 2 1 1, 0, 0.5 1 2 4",
    "QLinearConvTranspose, x xs xz w ws wz ys yz b, 2 2 1 1, 0, 0.5 0 1.5 4",
    "QLinearMatMul, x xs xz w ws wz ys yz, 2 2, 0, 0.5 0 1.5 4",
    "QLinearAdd, w ws wz x xs xz ys yz, 2 2, 0, 0.5 0 1.5 4",
    "QLinearMul, x xs xz w ws wz ys yz, 2 2, 0, 0.5 0 1.5 4",
    "QGemm, x xs xz w ws wz b ys yz, 2 2, 0, 0.5 0 1.5 4",
    "QGemm, x xs xz w ws wz b ys yz, 2 2, 1, 0.5 1 2 4"
  })
  void aWeightReadsAsItsRealValues(
      String type, String inputs, String shape, int transB, String expected, @TempDir Path folder)
      throws IOException {
    byte[] node =
        concat(
            field(2, latin1("y")),
            field(4, latin1(type)),
            field(
                5,
                field(1, latin1("transB")),
                new byte[] {0x18, (byte) transB, (byte) 0xa0, 1, 2}));
    for (String input : inputs.split(" ", -1)) {
      node = concat(node, field(1, latin1(input)));
    }
    boolean biased = inputs.contains("b");
    byte[] graph =
        concat(
            field(1, node),
            tensor("w", INT8, shape, "11 12 13 14"),
            tensor("ws", FLOAT, "2", "0.5 2"),
            tensor("wz", INT8, "2", "10 12"),
            tensor("xs", FLOAT, "1", "0.25"),
            tensor("xz", INT8, "1", "3"),
            tensor("ys", FLOAT, "1", "7"),
            tensor("yz", INT8, "1", "5"),
            biased ? tensor("b", INT32, "2", "4 -8") : new byte[0]);
    Path file = Files.write(folder.resolve("m.onnx"), concat(latin1("\10\10"), field(7, graph)));
    try (Checkpoint model = CheckpointFiles.open(file)) {
      assertEquals(List.of(), model.unread());
      assertEquals(biased ? List.of("w", "b") : List.of("w"), Fixtures.names(model));
      assertArrayEquals(numbers(expected), model.tensors().get(0).toFloats());
      if (biased) {
        assertArrayEquals(numbers("0.5 -4"), model.tensors().get(1).toFloats());
      }
    }
  }

  private static float[] numbers(String text) {
    String[] words = text.split(" ", -1);
    float[] numbers = new float[words.length];
    for (int i = 0; i < words.length; i++) {
      numbers[i] = Float.parseFloat(words[i]);
    }
    return numbers;
  }

  private static byte[] tensor(String name, int type, String shape, String values)
      throws IOException {
    byte[] header = {0x10, (byte) type};
    for (float extent : numbers(shape)) {
      header = concat(header, new byte[] {8, (byte) extent});
    }
    byte[] raw = new byte[numbers(values).length * (type == INT8 ? 1 : 4)];
    ByteBuffer out = ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN);
    for (float value : numbers(values)) {
      switch (type) {
        case FLOAT -> out.putFloat(value);
        case INT32 -> out.putInt((int) value);
        default -> out.put((byte) value);
      }
    }
    return field(5, header, field(8, latin1(name)), field(9, raw));
  }
}
