package io.kindred.storage.checkpoint.packed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * MLX: {@code weight} holds each row's codes in 32-bit words, beside {@code scales} and {@code
 * biases} for each group of a row. Its floating-point modes have scales of one byte, and no biases.
 */
final class Mlx implements PackingScheme {
  private static final int SAMPLE = 1 << 10;

  private final JsonNode config;

  Mlx(JsonNode config) {
    this.config = config;
  }

  @Override
  public Optional<StoredTensor> unpack(Parts parts) {
    if (!parts.leaf().equals("weight")
        || !parts.codes().dtype().equals("u32")
        || !parts.has("scales")) {
      return Optional.empty();
    }
    StoredTensor scales = parts.required("scales");
    long[] shape = parts.codes().shape();
    int last = shape.length - 1;
    PackingException.require(
        last >= 0 && scales.shape().length == shape.length, "its scales do not fit its shape");
    long rowBits = 32 * shape[last];
    long groupBits = rowBits / scales.shape()[last];
    if (scales.dtype().equals("u8")) {
      return Optional.of(floats(parts, scales, groupBits));
    }
    StoredTensor biases = parts.required("biases");
    int bits = bits(parts.module(), groupBits, scales, biases);
    shape[last] = rowBits / bits;
    StoredTensor codes =
        new CodeTensor(parts.codes(), shape, Levels.integers(bits, 0), CodeTensor.Order.LOW_FIRST);
    return Optional.of(
        Scaling.of(Grouping.blocks(shape, scales.shape()), scales)
            .plus(biases)
            .apply(codes.name(), "q" + bits + "_mlx", codes));
  }

  private static StoredTensor floats(Parts parts, StoredTensor scales, long groupBits) {
    String name = parts.codes().name();
    if (groupBits == 16 * 4) {
      return Microscaling.fourBit(
          name, parts.codes(), Microscaling.as(ScalarType.F8_E4M3, scales, scales.shape()), 1);
    } else if (groupBits == 32 * 4) {
      return Microscaling.fourBit(name, parts.codes(), scales, 1);
    }
    PackingException.require(groupBits == 32 * 8, "it is in an unknown mode of MLX");
    long[] shape = parts.codes().shape();
    shape[shape.length - 1] *= Integer.BYTES;
    return Scaling.of(Grouping.blocks(shape, scales.shape()), Microscaling.scales(scales))
        .apply(name, "q8_fp8", Microscaling.as(ScalarType.F8_E4M3, parts.codes(), shape));
  }

  /**
   * The shapes give only the bits of a whole group. Without a configuration the biases tell the
   * rest: a group's edge lies about half of its levels away from zero.
   */
  private int bits(String module, long groupBits, StoredTensor scales, StoredTensor biases) {
    JsonNode stated = config.path(module).isObject() ? config.path(module) : config;
    int statedBits = stated.path("bits").asInt();
    if (statedBits > 0
        && statedBits <= 8
        && statedBits * stated.path("group_size").asLong() == groupBits) {
      return statedBits;
    }
    double likely = 1 + Math.log(medianRatio(biases, scales)) / Math.log(2);
    return Stream.of(4, 8, 2, 3, 5, 6)
        .filter(
            bits -> groupBits == 32L * bits || groupBits == 64L * bits || groupBits == 128L * bits)
        .min(Comparator.comparingDouble(bits -> Math.abs(bits - likely)))
        .orElseThrow(() -> new PackingException("its bits and group size are not stated"));
  }

  private static double medianRatio(StoredTensor biases, StoredTensor scales) {
    int count = (int) Math.min(SAMPLE, Math.min(biases.size(), scales.size()));
    double[] edges = new double[count];
    double[] steps = new double[count];
    biases.read(0, edges, 0, count);
    scales.read(0, steps, 0, count);
    double[] ratios =
        IntStream.range(0, count)
            .mapToDouble(i -> Math.abs(edges[i] / steps[i]))
            .filter(ratio -> ratio > 0)
            .sorted()
            .toArray();
    return ratios.length == 0 ? Double.NaN : ratios[ratios.length / 2];
  }
}
