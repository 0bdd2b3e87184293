package io.kindred.storage.checkpoint.quantise;

import static io.kindred.storage.checkpoint.binary.ScalarType.F16;
import static io.kindred.storage.checkpoint.binary.ScalarType.F32;
import static io.kindred.storage.checkpoint.binary.ScalarType.F8_E4M3;
import static io.kindred.storage.checkpoint.binary.ScalarType.I32;
import static io.kindred.storage.checkpoint.binary.ScalarType.I64;
import static io.kindred.storage.checkpoint.binary.ScalarType.U32;
import static io.kindred.storage.checkpoint.binary.ScalarType.U8;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.SmallFloats;
import io.kindred.storage.checkpoint.packed.Levels;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The tensors that each library keeps for one matrix of shape [out, in]. */
final class PackedModules {
  private static final int[] AWQ_ORDER = {0, 2, 4, 6, 1, 3, 5, 7};
  private static final int NF4_BLOCK = 64;
  private static final int FP8_BLOCK = 128;

  private final StoredTensor matrix;
  private final String prefix;
  private final int outputs;
  private final int inputs;
  private final int groupSize;

  PackedModules(StoredTensor matrix, int groupSize) {
    this.matrix = matrix;
    this.prefix = matrix.name().replaceFirst("\\.weight$", "") + ".";
    this.outputs = (int) matrix.shape()[0];
    this.inputs = (int) matrix.shape()[1];
    this.groupSize = groupSize;
  }

  private int[] groupsInOrder() {
    return IntStream.range(0, inputs).map(input -> input / groupSize).toArray();
  }

  /** Act-order groups inputs by their activations, for which a fixed shuffle stands in. */
  List<DenseTensor> gptq(boolean actOrder) {
    List<Integer> order = new ArrayList<>(Arrays.stream(groupsInOrder()).boxed().toList());
    if (actOrder) {
      Collections.shuffle(order, new Random(prefix.hashCode()));
    }
    RoundedMatrix rounded =
        RoundedMatrix.of(matrix, order.stream().mapToInt(group -> group).toArray(), 4, true);
    ByteBuffer words = Matrices.buffer(inputs * outputs / 2);
    for (int first = 0; first < inputs; first += 8) {
      for (int output = 0; output < outputs; output++) {
        int word = 0;
        for (int i = 0; i < 8; i++) {
          word |= rounded.codes()[output * inputs + first + i] << (4 * i);
        }
        words.putInt(word);
      }
    }
    int groups = rounded.groups();
    return List.of(
        Matrices.tensor(prefix + "qweight", I32, words, inputs / 8, outputs),
        Matrices.nibbles(
            prefix + "qzeros",
            I32,
            groups,
            outputs,
            (g, o) -> rounded.zeroPoints()[o * groups + g] - 1),
        Matrices.of(
            prefix + "scales", F16, groups, outputs, (g, o) -> rounded.scales()[o * groups + g]),
        Matrices.of(
            prefix + "g_idx", I32, 0, inputs, (row, input) -> order.get(input).floatValue()));
  }

  List<DenseTensor> awq() {
    RoundedMatrix rounded = RoundedMatrix.of(matrix, groupsInOrder(), 4, false);
    int groups = rounded.groups();
    IntUnaryOperator output = slot -> slot / 8 * 8 + AWQ_ORDER[slot % 8];
    return List.of(
        Matrices.nibbles(
            prefix + "qweight",
            I32,
            inputs,
            outputs,
            (i, slot) -> rounded.codes()[output.applyAsInt(slot) * inputs + i]),
        Matrices.nibbles(
            prefix + "qzeros",
            I32,
            groups,
            outputs,
            (g, slot) -> rounded.zeroPoints()[output.applyAsInt(slot) * groups + g]),
        Matrices.of(
            prefix + "scales", F16, groups, outputs, (g, o) -> rounded.scales()[o * groups + g]));
  }

  List<DenseTensor> mlx() {
    RoundedMatrix rounded = RoundedMatrix.of(matrix, groupsInOrder(), 4, false);
    int groups = rounded.groups();
    return List.of(
        rowCodes("weight", U32, rounded),
        rowScales("scales", rounded),
        Matrices.of(
            prefix + "biases",
            F16,
            outputs,
            groups,
            (o, g) -> -rounded.zeroPoints()[o * groups + g] * rounded.scales()[o * groups + g]));
  }

  List<DenseTensor> compressedTensors() {
    RoundedMatrix rounded = RoundedMatrix.of(matrix, groupsInOrder(), 4, true);
    return List.of(
        rowCodes("weight_packed", I32, rounded),
        rowScales("weight_scale", rounded),
        Matrices.of(
            prefix + "weight_shape", I64, 0, 2, (row, axis) -> axis == 0 ? outputs : inputs));
  }

  private DenseTensor rowCodes(String leaf, ScalarType type, RoundedMatrix rounded) {
    return Matrices.nibbles(
        prefix + leaf, type, outputs, inputs, (o, i) -> rounded.codes()[o * inputs + i]);
  }

  private DenseTensor rowScales(String leaf, RoundedMatrix rounded) {
    return Matrices.of(
        prefix + leaf,
        F16,
        outputs,
        rounded.groups(),
        (o, g) -> rounded.scales()[o * rounded.groups() + g]);
  }

  List<DenseTensor> nf4() {
    float[] values = matrix.toFloats();
    float[] levels = Levels.nf4();
    float[] largest = new float[values.length / NF4_BLOCK];
    for (int i = 0; i < values.length; i++) {
      largest[i / NF4_BLOCK] = Math.max(largest[i / NF4_BLOCK], Math.abs(values[i]));
    }
    IntUnaryOperator code =
        i ->
            RoundedMatrix.nearest(
                levels, values[i] / Math.max(largest[i / NF4_BLOCK], Float.MIN_NORMAL));
    String state =
        String.format(
            Locale.ROOT,
            "{\"quant_type\": \"nf4\", \"blocksize\": %d, \"dtype\": \"float16\", \"shape\": [%d, %d]}",
            NF4_BLOCK,
            outputs,
            inputs);
    return List.of(
        Matrices.nibbles(
            prefix + "weight",
            U8,
            values.length / 2,
            2,
            (pair, half) -> code.applyAsInt(2 * pair + 1 - half)),
        Matrices.of(
            prefix + "weight.absmax", F32, 0, largest.length, (row, block) -> largest[block]),
        Matrices.of(prefix + "weight.quant_map", F32, 0, levels.length, (row, i) -> levels[i]),
        Matrices.of(
            prefix + "weight.quant_state.bitsandbytes__nf4",
            U8,
            0,
            state.length(),
            (row, i) -> state.charAt(i)));
  }

  List<DenseTensor> fp8() {
    float[] values = matrix.toFloats();
    float[] levels = new float[0x7f];
    for (int code = 0; code < levels.length; code++) {
      levels[code] = SmallFloats.fromE4m3(code);
    }
    float[][] scales = new float[(outputs - 1) / FP8_BLOCK + 1][(inputs - 1) / FP8_BLOCK + 1];
    for (int i = 0; i < values.length; i++) {
      float[] row = scales[i / inputs / FP8_BLOCK];
      float needed = Math.max(Math.abs(values[i]) / levels[levels.length - 1], Float.MIN_NORMAL);
      row[i % inputs / FP8_BLOCK] = Math.max(row[i % inputs / FP8_BLOCK], needed);
    }
    Matrices.Values code =
        (o, i) -> {
          float value = values[o * inputs + i] / scales[o / FP8_BLOCK][i / FP8_BLOCK];
          return RoundedMatrix.nearest(levels, Math.abs(value)) + (value < 0 ? 0x80 : 0);
        };
    return List.of(
        Matrices.of(prefix + "weight", F8_E4M3, outputs, inputs, code),
        Matrices.of(
            prefix + "weight_scale_inv",
            F32,
            scales.length,
            scales[0].length,
            (row, column) -> scales[row][column]));
  }
}
