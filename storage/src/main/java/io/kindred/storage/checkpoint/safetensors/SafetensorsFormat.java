package io.kindred.storage.checkpoint.safetensors;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.CheckpointFormat;
import io.kindred.storage.checkpoint.StoredTensor;
import io.kindred.storage.checkpoint.binary.BlockTensor;
import io.kindred.storage.checkpoint.binary.BlockType;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.DenseTensor;
import io.kindred.storage.checkpoint.binary.ScalarType;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads safetensors files, whose layout {@link SafetensorsWriter} describes. */
public final class SafetensorsFormat implements CheckpointFormat {
  static final String METADATA = "__metadata__";

  private static final Pattern HEADER_START = Pattern.compile("\\{\\s*[\"}]");
  private static final Set<String> NOT_REAL = Set.of("BOOL", "C64");

  @Override
  public boolean recognises(Bytes content) {
    // The length is not trusted here, but text never has a control character or a byte like it.
    return content.length() >= 10
        && content.head(8).chars().anyMatch(c -> c < '\t' || c == 0xff)
        && HEADER_START.matcher(content.from(8).head(64)).lookingAt();
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    Bytes headerText = content.slice(8, content.i64(0), "the header");
    JsonNode header = BoundedJson.object(headerText, "the safetensors header");
    Bytes data = content.from(8 + headerText.length());
    List<StoredTensor> tensors = new ArrayList<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    for (Map.Entry<String, JsonNode> entry : header.properties()) {
      if (!entry.getKey().equals(METADATA)) {
        tensor(entry.getKey(), entry.getValue(), data, unread).ifPresent(tensors::add);
      }
    }
    TensorHeader.requireBacked(content.place(), tensors, content.length());
    Map<String, String> metadata = new LinkedHashMap<>();
    header
        .path(METADATA)
        .properties()
        .forEach(e -> metadata.put(e.getKey(), e.getValue().asText()));
    return new Checkpoint(
        content.place(),
        "safetensors",
        tensors,
        Metadata.of(metadata),
        () -> {},
        Optional::empty,
        unread);
  }

  private static Optional<StoredTensor> tensor(
      String name, JsonNode entry, Bytes data, List<Checkpoint.Unread> unread) {
    TensorHeader header = TensorHeader.of(data.place(), name, numbers(name, entry, "shape", data));
    long[] offsets = numbers(name, entry, "data_offsets", data);
    if (offsets.length != 2 || offsets[1] < offsets[0]) {
      throw data.error("damaged: " + header.what() + " has no valid data_offsets");
    }
    Bytes values = data.slice(offsets[0], offsets[1] - offsets[0], header.what());
    String dtype = entry.path("dtype").asText();
    if (dtype.equals("C64")) {
      unread.add(header.asComplex());
    }
    if (NOT_REAL.contains(dtype)) {
      return Optional.empty();
    }
    if (dtype.equals("F4")) {
      requireLength(header, BlockType.F4.bytesFor(header.size()), values);
      return Optional.of(new BlockTensor(header, BlockType.F4, values));
    }
    ScalarType type =
        ScalarType.named(dtype)
            .orElseThrow(() -> data.error(header.what() + " has the unsupported type " + dtype));
    requireLength(header, header.size() * type.width(), values);
    return Optional.of(DenseTensor.rowMajor(header, type, values));
  }

  private static void requireLength(TensorHeader header, long needed, Bytes values) {
    if (needed != values.length()) {
      String fault =
          needed > values.length() ? "its header claims more than the file holds" : "damaged";
      throw values.error(
          "%s: %s of shape %s needs %d bytes, but has %d"
              .formatted(
                  fault, header.what(), Arrays.toString(header.shape()), needed, values.length()));
    }
  }

  private static long[] numbers(String name, JsonNode entry, String field, Bytes data) {
    JsonNode array = entry.path(field);
    if (!array.isArray()
        || !array.valueStream().allMatch(n -> n.isIntegralNumber() && n.canConvertToLong())) {
      throw data.error("damaged: tensor '" + name + "' has no valid " + field);
    }
    return array.valueStream().mapToLong(JsonNode::asLong).toArray();
  }
}
