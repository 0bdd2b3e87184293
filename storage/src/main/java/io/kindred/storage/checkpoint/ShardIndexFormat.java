package io.kindred.storage.checkpoint;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.safetensors.SafetensorsFormat;
import io.kindred.storage.checkpoint.torch.TorchLegacyFormat;
import io.kindred.storage.checkpoint.torch.TorchZipFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** A Hugging Face index, whose {@code weight_map} says which file holds each tensor. */
final class ShardIndexFormat implements CheckpointFormat {
  private static final Pattern WEIGHT_MAP = Pattern.compile("\"weight_map\"\\s*:\\s*\\{");

  @Override
  public boolean recognises(Bytes content) {
    String head = content.head(4096);
    return head.stripLeading().startsWith("{") && WEIGHT_MAP.matcher(head).find();
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    Map<String, List<String>> shards = tensorsByShard(content);
    Map<String, StoredTensor> tensors = new LinkedHashMap<>();
    Metadata attributes = Metadata.EMPTY;
    String format = "";
    for (String name : shards.keySet()) {
      // A shard has no parts of its own, so indexes cannot chain and nothing stays open.
      try (Checkpoint shard =
          CheckpointFiles.read(Siblings.existing(file, name), ShardIndexFormat::canBeShard)) {
        for (StoredTensor tensor : shard.tensors()) {
          if (tensors.put(tensor.name(), tensor) != null) {
            throw content.error("tensor '" + tensor.name() + "' is in more than one shard");
          }
        }
        requireListed(shard, requireNonNull(shards.get(name)));
        attributes = attributes.with(shard.attributes());
        format = shard.format();
      }
    }
    attributes = attributes.with(Metadata.of(Map.of("shards", shards.size())));
    return new Checkpoint(
        content.place(), format, List.copyOf(tensors.values()), attributes, () -> {});
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    return Siblings.present(file, tensorsByShard(content).keySet());
  }

  private static boolean canBeShard(CheckpointFormat format) {
    return format instanceof SafetensorsFormat
        || format instanceof TorchZipFormat
        || format instanceof TorchLegacyFormat;
  }

  /** Boolean masks are listed but never read, so only a shard with none of its names is wrong. */
  private static void requireListed(Checkpoint shard, List<String> listed) {
    Set<String> names = new HashSet<>(listed);
    if (!shard.tensors().isEmpty()
        && shard.tensors().stream().noneMatch(tensor -> names.contains(tensor.name()))) {
      throw new InputException(
          shard.source(), "lacks tensor '" + listed.get(0) + "', which the index places in it");
    }
  }

  private static Map<String, List<String>> tensorsByShard(Bytes content) {
    Map<String, List<String>> shards = new TreeMap<>();
    JsonNode weightMap = BoundedJson.object(content, "the shard index").path("weight_map");
    for (Map.Entry<String, JsonNode> entry : weightMap.properties()) {
      if (!entry.getValue().isTextual()) {
        throw content.error("damaged: no shard is named for tensor '" + entry.getKey() + "'");
      }
      shards.computeIfAbsent(entry.getValue().asText(), k -> new ArrayList<>()).add(entry.getKey());
    }
    return shards;
  }
}
