package io.kindred.storage.checkpoint.packed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * compressed-tensors, and the scaled FP8 that shares its names. {@code weight_packed} holds signed
 * codes in 32-bit words, or four-bit floats in bytes; eight-bit codes stay in {@code weight}. The
 * shape of {@code weight_scale} says whether it is per tensor, channel, group or block.
 */
final class CompressedTensors implements PackingScheme {
  /** DeepSeek's {@code weight_scale_inv} multiplies too; ComfyUI writes {@code scale_weight}. */
  private static final List<String> SCALES =
      List.of("weight_scale", "weight_scale_inv", "scale_weight");

  private static final List<String> ACTIVATION_SCALES =
      List.of(
          "input_scale",
          "input_zero_point",
          "input_global_scale",
          "input_scale_ub",
          "output_scale",
          "output_zero_point",
          "scale_input",
          "k_scale",
          "v_scale");

  private static final long USUAL_BLOCK = 128;

  private final JsonNode config;

  CompressedTensors(JsonNode config) {
    this.config = config;
  }

  @Override
  public Optional<StoredTensor> unpack(Parts parts) {
    String dtype = parts.codes().dtype();
    boolean packed = parts.leaf().equals("weight_packed");
    Optional<String> scalesLeaf =
        Stream.concat(
                Stream.of(parts.leaf() + "_scale", parts.leaf() + "_scale_inv"),
                packed || parts.leaf().equals("weight") ? SCALES.stream() : Stream.empty())
            .filter(parts::has)
            .findFirst();
    if (!packed && (scalesLeaf.isEmpty() || !dtype.matches("[iu]8|f8_.*"))) {
      return Optional.empty();
    }
    PackingException.require(
        !parts.has("meta") && !parts.has("scale_packed"), "it is packed for a sparse kernel");
    StoredTensor scales = parts.required(scalesLeaf.orElse("weight_scale"));
    String name = packed ? parts.named("weight") : parts.codes().name();
    ACTIVATION_SCALES.forEach(parts::optional);
    if (dtype.equals("u8")) {
      return Optional.of(fourBitFloats(name, parts, scales));
    }
    if (packed) {
      return Optional.of(words(name, parts, scales));
    }
    return Optional.of(
        Scaling.of(grouping(parts, parts.codes().shape(), scales), Microscaling.scales(scales))
            .zeroAt(parts.optional("weight_zero_point").orElse(null))
            .apply(name, dtype.equals("i8") ? "q8_ct" : "q8_fp8", parts.codes()));
  }

  private static StoredTensor fourBitFloats(String name, Parts parts, StoredTensor scales) {
    PackingException.require(
        scales.dtype().matches("u8|f8_.*"), "its bytes are packed in an unknown way");
    float factor = 1;
    if (parts.has("weight_global_scale")) {
      factor = 1 / parts.number("weight_global_scale");
    } else if (parts.has("weight_scale_2")) {
      factor = parts.number("weight_scale_2"); // NVIDIA's ModelOpt
    }
    return Microscaling.fourBit(name, parts.codes(), scales, factor);
  }

  private StoredTensor words(String name, Parts parts, StoredTensor scales) {
    long[] stored = parts.codes().shape();
    StoredTensor statedShape = parts.required("weight_shape");
    PackingException.require(
        parts.codes().dtype().equals("i32")
            && stored.length >= 2
            && statedShape.size() == stored.length,
        "it is not packed in 32-bit words");
    double[] extents = new double[stored.length];
    statedShape.read(0, extents, 0, extents.length);
    long[] shape =
        TensorHeader.of("", name, Arrays.stream(extents).mapToLong(e -> (long) e).toArray())
            .shape();
    int last = shape.length - 1;
    int bits =
        IntStream.of(4, 8, 2, 3, 5, 6, 7, 1)
            .filter(width -> (shape[last] * width + 31) / 32 == stored[last])
            .findFirst()
            .orElseThrow(() -> new PackingException("its codes do not fill its shape"));
    int codeOfZero = 1 << (bits - 1);
    StoredTensor codes =
        new CodeTensor(
            parts.codes(), shape, Levels.integers(bits, codeOfZero), CodeTensor.Order.LOW_FIRST);
    StoredTensor zeroPoints = parts.optional("weight_zero_point").orElse(null);
    if (zeroPoints != null && zeroPoints.dtype().equals("i32")) {
      PackingException.require(last == 1, "its zero points are packed expert by expert");
      zeroPoints =
          new ColumnCodeTensor(zeroPoints, shape[0], scales.size() / shape[0], bits, codeOfZero);
    }
    return Scaling.of(grouping(parts, shape, scales), scales)
        .zeroAt(zeroPoints)
        .apply(name, "q" + bits + "_ct", codes);
  }

  private Grouping grouping(Parts parts, long[] shape, StoredTensor scales) {
    if (scales.size() == 1 || scales.shape().length == 1) {
      return Grouping.channels(shape, 0, scales.size());
    }
    JsonNode block =
        config.has("weight_block_size")
            ? config.path("weight_block_size")
            : config.findPath("block_structure");
    // Only blocks may be cut short, and groups have a scale for every row.
    boolean groups =
        shape.length >= 2
            && scales.shape().length == shape.length
            && scales.shape()[shape.length - 2] == shape[shape.length - 2];
    Grouping inOrder =
        groups
            ? Grouping.blocks(shape, scales.shape())
            : Grouping.blocks(
                shape,
                scales.shape(),
                block.path(0).asLong(USUAL_BLOCK),
                block.path(1).asLong(USUAL_BLOCK));
    // An index that was never filled in holds -1.
    return parts
        .optional("weight_g_idx")
        .filter(index -> first(index) >= 0)
        .map(inOrder::indexed)
        .orElse(inOrder);
  }

  private static float first(StoredTensor tensor) {
    float[] value = new float[1];
    tensor.read(0, value, 0, 1);
    return value[0];
  }
}
