package io.kindred.storage.checkpoint.packed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * GPTQ, and AWQ's GEMM layout, which uses the same names. For a weight of shape [out, in]:
 *
 * <pre>
 *          GPTQ                         AWQ
 * qweight  [in * bits / 32, out]        [in, out / 8], interleaved
 * qzeros   [groups, out * bits / 32]    [groups, out / 8], interleaved
 * scales   [groups, out]                [groups, out]
 * g_idx    [in], each input's group
 * </pre>
 *
 * GPTQ's first format stores each zero point less one, and {@code gptq_v2} stores it as it is.
 */
final class Gptq implements PackingScheme {
  private static final Set<String> PLAIN_FORMATS = Set.of("", "gptq", "gptq_v2", "gemm");
  private static final int SAMPLE = 1 << 14;

  private final JsonNode config;
  private final String format;
  private @Nullable Boolean zerosAreLessOne;

  Gptq(JsonNode config) {
    this.config = config;
    this.format =
        config
            .path("checkpoint_format")
            .asText(config.path("format").asText(""))
            .toLowerCase(Locale.ROOT);
    if (format.startsWith("gptq") || config.has("desc_act")) {
      zerosAreLessOne = !format.equals("gptq_v2");
    }
  }

  @Override
  public Optional<StoredTensor> unpack(Parts parts) {
    if (!parts.leaf().equals("qweight")) {
      return Optional.empty();
    }
    StoredTensor scales = parts.required("scales");
    StoredTensor zeros = parts.required("qzeros");
    for (StoredTensor words : List.of(parts.codes(), zeros)) {
      PackingException.require(
          words.dtype().equals("i32") && words.shape().length == 2,
          "it is not packed in 32-bit words");
    }
    PackingException.require(
        PLAIN_FORMATS.contains(format), "it is packed for the kernel '" + format + "'");
    long[] groups = scales.shape();
    long width = parts.codes().shape()[1];
    PackingException.require(
        groups.length == 2
            && zeros.shape()[0] == groups[0]
            && (width == groups[1] || 8 * width == groups[1])
            && !config.path("version").asText().toLowerCase(Locale.ROOT).matches("gemv.*|marlin"),
        "it is packed neither as GPTQ nor as AWQ's GEMM");
    return Optional.of(width == groups[1] ? gptq(parts, scales, zeros) : awq(parts, scales, zeros));
  }

  private StoredTensor gptq(Parts parts, StoredTensor scales, StoredTensor zeros) {
    long outputs = scales.shape()[1];
    int bits = (int) (zeros.shape()[1] * 32 / outputs);
    PackingException.require(Set.of(2, 3, 4, 8).contains(bits), "its codes have " + bits + " bits");
    long inputs =
        parts
            .optional("g_idx")
            .map(StoredTensor::size)
            .orElse(parts.codes().shape()[0] * 32 / bits);
    StoredTensor codes = new ColumnCodeTensor(parts.codes(), inputs, outputs, bits, 0);
    float[] levels = Levels.integers(bits, 0);
    if (zerosAreLessOne == null) {
      // Without a configuration: weights centre on zero, so the mean code is the mean zero point.
      StoredTensor stored =
          new CodeTensor(zeros, scales.shape(), levels, CodeTensor.Order.LOW_FIRST);
      zerosAreLessOne = mean(codes) - mean(stored) > 0.5;
    }
    if (zerosAreLessOne) {
      levels = Levels.integers(bits, -1);
      levels[levels.length - 1] = 0;
    }
    StoredTensor zeroPoints =
        new CodeTensor(zeros, scales.shape(), levels, CodeTensor.Order.LOW_FIRST);
    return weight(parts, "q" + bits + "_gptq", codes, scales, zeroPoints);
  }

  private StoredTensor awq(Parts parts, StoredTensor scales, StoredTensor zeros) {
    float[] levels = Levels.integers(4, 0);
    long[] shape = {parts.codes().shape()[0], scales.shape()[1]};
    StoredTensor codes = new CodeTensor(parts.codes(), shape, levels, CodeTensor.Order.INTERLEAVED);
    StoredTensor zeroPoints =
        new CodeTensor(zeros, scales.shape(), levels, CodeTensor.Order.INTERLEAVED);
    return weight(parts, "q4_awq", codes, scales, zeroPoints);
  }

  /** Each part is transposed before the scaling, which then reads a scale only once a group. */
  private StoredTensor weight(
      Parts parts, String dtype, StoredTensor codes, StoredTensor scales, StoredTensor zeroPoints) {
    StoredTensor rows = new TransposedTensor(codes);
    StoredTensor rowScales = new TransposedTensor(scales);
    Grouping inOrder =
        Grouping.blocks(rows.shape(), rowScales.shape(), config.path("group_size").asLong());
    return Scaling.of(parts.optional("g_idx").map(inOrder::indexed).orElse(inOrder), rowScales)
        .zeroAt(new TransposedTensor(zeroPoints))
        .apply(parts.named("weight"), dtype, rows);
  }

  private static double mean(StoredTensor tensor) {
    double[] values = new double[(int) Math.min(SAMPLE, tensor.size())];
    tensor.read(0, values, 0, values.length);
    return Arrays.stream(values).average().orElseThrow();
  }
}
