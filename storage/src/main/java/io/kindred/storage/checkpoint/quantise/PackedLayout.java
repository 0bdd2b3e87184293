package io.kindred.storage.checkpoint.quantise;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kindred.storage.KindredException;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorOutput;
import io.kindred.storage.checkpoint.safetensors.SafetensorsWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The layouts that a float model can be written in. All but FP8 and Q8_0 have four bits. */
public enum PackedLayout {
  GPTQ,
  GPTQ_ACT_ORDER,
  AWQ,
  NF4,
  MLX,
  COMPRESSED_TENSORS,
  FP8,
  GGUF_Q4_0,
  GGUF_Q8_0;

  private static final int SMALLEST_GROUP = 32;

  /**
   * Writes a model into a folder, which is made if need be. Matrices are taken as [out, in], and
   * are packed if out is a multiple of 8 and in of 32. As in the libraries, only MLX and GGUF pack
   * embeddings. Other tensors keep half precision, or single in GGUF.
   *
   * @return the model's file, which reads the same without the {@code config.json} beside it
   */
  public Path write(Path folder, List<? extends StoredTensor> tensors) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new KindredException("cannot write " + folder + ": " + e.getMessage(), e);
    }
    if (this == GGUF_Q4_0 || this == GGUF_Q8_0) {
      Path file = folder.resolve("model.gguf");
      GgufWriter.write(file, tensors, this::packs, this == GGUF_Q4_0 ? 4 : 8);
      return file;
    }
    int groupSize = this == MLX ? 64 : 128;
    for (StoredTensor tensor : tensors) {
      groupSize =
          packs(tensor)
              ? (int) Math.min(groupSize, Long.lowestOneBit(tensor.shape()[1]))
              : groupSize;
    }
    List<StoredTensor> stored = new ArrayList<>();
    Map<String, ScalarType> types = new HashMap<>();
    for (StoredTensor tensor : tensors) {
      if (packs(tensor)) {
        for (DenseTensor part : pack(new PackedModules(tensor, groupSize))) {
          stored.add(part);
          types.put(part.name(), part.type());
        }
      } else {
        stored.add(tensor);
      }
    }
    Path file = folder.resolve("model.safetensors");
    SafetensorsWriter.write(
        file,
        stored,
        Map.of("format", this == MLX ? "mlx" : "pt"),
        tensor -> types.getOrDefault(tensor.name(), TensorOutput.typeFor(tensor, ScalarType.F16)));
    byte[] config = config(groupSize).toPrettyString().getBytes(UTF_8);
    TensorOutput.replace(folder.resolve("config.json"), out -> out.write(config));
    return file;
  }

  private boolean packs(StoredTensor tensor) {
    long[] shape = tensor.shape();
    boolean packsEmbeddings = this == MLX || this == GGUF_Q4_0 || this == GGUF_Q8_0;
    return tensor.kind() == StoredTensor.Kind.FLOAT
        && shape.length == 2
        && shape[0] % 8 == 0
        && shape[1] % SMALLEST_GROUP == 0
        && (packsEmbeddings || !tensor.name().contains("embed"));
  }

  private List<DenseTensor> pack(PackedModules module) {
    return switch (this) {
      case GPTQ, GPTQ_ACT_ORDER -> module.gptq(this == GPTQ_ACT_ORDER);
      case AWQ -> module.awq();
      case NF4 -> module.nf4();
      case MLX -> module.mlx();
      case COMPRESSED_TENSORS -> module.compressedTensors();
      default -> module.fp8();
    };
  }

  private ObjectNode config(int groupSize) {
    ObjectNode config = JsonNodeFactory.instance.objectNode();
    ObjectNode own = config.putObject(this == MLX ? "quantization" : "quantization_config");
    switch (this) {
      case GPTQ, GPTQ_ACT_ORDER ->
          own.put("quant_method", "gptq")
              .put("bits", 4)
              .put("group_size", groupSize)
              .put("sym", true)
              .put("desc_act", this == GPTQ_ACT_ORDER)
              .put("checkpoint_format", "gptq");
      case AWQ ->
          own.put("quant_method", "awq")
              .put("bits", 4)
              .put("group_size", groupSize)
              .put("zero_point", true)
              .put("version", "gemm");
      case NF4 ->
          own.put("quant_method", "bitsandbytes")
              .put("load_in_4bit", true)
              .put("bnb_4bit_quant_type", "nf4");
      case MLX -> own.put("bits", 4).put("group_size", groupSize);
      case COMPRESSED_TENSORS ->
          own.put("quant_method", "compressed-tensors")
              .put("format", "pack-quantized")
              .withObject("/config_groups/group_0/weights")
              .put("type", "int")
              .put("num_bits", 4)
              .put("strategy", "group")
              .put("group_size", groupSize)
              .put("symmetric", true);
      default ->
          own.put("quant_method", "fp8")
              .put("fmt", "e4m3")
              .putArray("weight_block_size")
              .add(128)
              .add(128);
    }
    return config;
  }
}
