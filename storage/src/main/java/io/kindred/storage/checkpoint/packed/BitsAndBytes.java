package io.kindred.storage.checkpoint.packed;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.checkpoint.ArrayTensor;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.List;
import java.util.Optional;

/**
 * bitsandbytes. Four-bit codes lie in one flat run, high half first, beside their table {@code
 * quant_map}, a scale {@code absmax} for each block, and a JSON {@code quant_state}. Double
 * quantisation packs the scales in the same way. Eight-bit rows have their largest size in {@code
 * SCB}.
 */
final class BitsAndBytes implements PackingScheme {
  @Override
  public Optional<StoredTensor> unpack(Parts parts) {
    for (String type : List.of("nf4", "fp4")) {
      String state = parts.leaf() + ".quant_state.bitsandbytes__" + type;
      if (parts.has(state)) {
        return Optional.of(fourBit(parts, type, parts.required(state)));
      }
    }
    boolean bytes = parts.codes().dtype().matches("[iu]8");
    PackingException.require(
        !bytes || !parts.has(parts.leaf() + ".absmax"), "its bitsandbytes quant_state is missing");
    return bytes && parts.leaf().equals("weight") && parts.has("SCB")
        ? Optional.of(eightBit(parts))
        : Optional.empty();
  }

  private static StoredTensor fourBit(Parts parts, String type, StoredTensor stateText) {
    JsonNode state = BoundedJson.object(CodeTensor.bytesOf(stateText), "its quant_state");
    String own = parts.leaf() + ".";
    long[] shape = state.path("shape").valueStream().mapToLong(JsonNode::asLong).toArray();
    TensorHeader header = TensorHeader.of("", parts.codes().name(), shape);
    long[] flat = {header.size()};
    StoredTensor codes =
        new CodeTensor(
            parts.codes(),
            flat,
            table(parts.required(own + "quant_map"), 4),
            CodeTensor.Order.HIGH_FIRST);
    StoredTensor scales = parts.required(own + "absmax");
    if (state.has("nested_blocksize")) {
      float[] table = table(parts.required(own + "nested_quant_map"), 8);
      float[] offset = {state.path("nested_offset").floatValue()};
      scales =
          Scaling.of(
                  Grouping.runs(scales.size(), state.path("nested_blocksize").asLong()),
                  parts.required(own + "nested_absmax"))
              .plus(new ArrayTensor("offset", new long[0], offset))
              .apply(
                  "absmax",
                  "q8_bnb",
                  new CodeTensor(scales, scales.shape(), table, CodeTensor.Order.LOW_FIRST));
    }
    return Scaling.of(Grouping.runs(header.size(), state.path("blocksize").asLong()), scales)
        .apply(header.name(), "q4_" + type, codes, shape);
  }

  private static StoredTensor eightBit(Parts parts) {
    PackingException.require(
        !parts.has("weight_format") || parts.number("weight_format") == 0,
        "it is tiled for one kind of GPU");
    StoredTensor codes = parts.codes();
    StoredTensor largest = parts.required("SCB");
    return Scaling.of(Grouping.channels(codes.shape(), 0, largest.size()), largest)
        .times(1f / 127)
        .apply(codes.name(), "q8_bnb", codes);
  }

  private static float[] table(StoredTensor levels, int bits) {
    PackingException.require(levels.size() == 1L << bits, "its table of levels has the wrong size");
    return levels.toFloats();
  }
}
