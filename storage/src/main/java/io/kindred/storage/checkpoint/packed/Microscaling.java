package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.Optional;

/**
 * MXFP4 as gpt-oss stores it: {@code NAME_blocks} of shape [..., groups, 16] and {@code
 * NAME_scales}. Other libraries keep the same four-bit floats, and NVFP4's, under their own names.
 */
final class Microscaling implements PackingScheme {
  private static final String BLOCKS = "blocks";

  @Override
  public Optional<StoredTensor> unpack(Parts parts) {
    StoredTensor blocks = parts.codes();
    String leaf = parts.leaf();
    if (!blocks.dtype().equals("u8") || !(leaf.equals(BLOCKS) || leaf.endsWith("_" + BLOCKS))) {
      return Optional.empty();
    }
    String scalesLeaf = leaf.substring(0, leaf.length() - BLOCKS.length()) + "scales";
    if (!parts.has(scalesLeaf)) {
      return Optional.empty();
    }
    StoredTensor scales = parts.required(scalesLeaf);
    PackingException.require(
        scales.shape().length >= 2 && blocks.size() == 16 * scales.size(),
        "its scales do not fit its shape");
    String name = blocks.name().replaceFirst("[._]blocks$", "");
    StoredTensor weight = fourBit(name, blocks, scales, 1);
    // Transformers keeps the unpacked experts as [expert, in, out]; OpenAI's own files do not.
    return Optional.of(leaf.equals(BLOCKS) ? weight : new TransposedTensor(weight));
  }

  /** E2M1 codes, low half first: MXFP4 if the scales are powers of two, else NVFP4. */
  static StoredTensor fourBit(
      String name, StoredTensor stored, StoredTensor storedScales, float factor) {
    StoredTensor scales = scales(storedScales);
    long[] shape = scales.shape();
    long values = 2 * CodeTensor.bytesOf(stored).length();
    long run = values / scales.size();
    PackingException.require(
        shape.length > 0 && (run == 16 || run == 32) && values == run * scales.size(),
        "its scales do not fit its shape");
    shape[shape.length - 1] *= run;
    return Scaling.of(Grouping.runs(values, run), scales)
        .times(factor)
        .apply(
            name,
            scales.dtype().equals("f8_e8m0") ? "mxfp4" : "q4_nvfp4",
            new CodeTensor(stored, shape, Levels.e2m1(), CodeTensor.Order.LOW_FIRST));
  }

  /** Scales that are stored as unsigned bytes are exponents. */
  static StoredTensor scales(StoredTensor stored) {
    return stored.dtype().equals("u8") ? as(ScalarType.F8_E8M0, stored, stored.shape()) : stored;
  }

  /** The same bytes as another type. */
  static StoredTensor as(ScalarType type, StoredTensor stored, long[] shape) {
    Bytes bytes = CodeTensor.bytesOf(stored);
    return DenseTensor.rowMajor(TensorHeader.of(bytes.place(), stored.name(), shape), type, bytes);
  }
}
