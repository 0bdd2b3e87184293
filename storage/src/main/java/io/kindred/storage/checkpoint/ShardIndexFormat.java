package io.kindred.storage.checkpoint;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.kindred.storage.InputException;
import io.kindred.storage.Metadata;
import io.kindred.storage.checkpoint.binary.BoundedJson;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.Siblings;
import io.kindred.storage.checkpoint.flax.FlaxFormat;
import io.kindred.storage.checkpoint.keras.KerasFormat;
import io.kindred.storage.checkpoint.safetensors.SafetensorsFormat;
import io.kindred.storage.checkpoint.torch.TorchLegacyFormat;
import io.kindred.storage.checkpoint.torch.TorchZipFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An index of Hugging Face or Keras, whose {@code weight_map} says which file holds each tensor. A
 * copy in another shard is an older one that was overlaid.
 */
final class ShardIndexFormat implements CheckpointFormat {
  private static final Pattern WEIGHT_MAP = Pattern.compile("\"weight_map\"\\s*:\\s*\\{");

  private static final Pattern SHARD =
      Pattern.compile(".*-\\d{5}-of-(\\d{5})\\.(safetensors|bin|h5|msgpack)");

  @Override
  public boolean recognises(Bytes content) {
    String head = BoundedJson.head(content);
    return head.startsWith("{") && WEIGHT_MAP.matcher(head).find();
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    Map<String, List<String>> shards = tensorsByShard(content);
    Set<String> placed = new HashSet<>();
    shards.values().forEach(placed::addAll);
    Map<String, StoredTensor> tensors = new LinkedHashMap<>();
    List<Checkpoint.Unread> unread = new ArrayList<>();
    Metadata attributes = Metadata.EMPTY;
    String format = "";
    for (String name : shards.keySet()) {
      Set<String> listed = new LinkedHashSet<>(requireNonNull(shards.get(name)));
      // A shard has no parts of its own, so indexes cannot chain and nothing stays open.
      try (Checkpoint shard =
          CheckpointFiles.read(Siblings.existing(file, name), ShardIndexFormat::canBeShard)) {
        for (StoredTensor tensor : shard.tensors()) {
          boolean overlaid = placed.contains(tensor.name()) && !listed.contains(tensor.name());
          if (!overlaid && tensors.put(tensor.name(), tensor) != null) {
            throw content.error(
                "tensor '"
                    + tensor.name()
                    + "' is in more than one shard, and the index does not say which holds it");
          }
        }
        // Keras and Flax list their tensors under names of another form.
        if (!shard.format().matches("keras|flax")) {
          unread.addAll(missing(shard, name, listed));
        }
        unread.addAll(shard.unread());
        attributes = attributes.with(shard.attributes());
        format = shard.format();
      }
    }
    attributes = attributes.with(Metadata.of(Map.of("shards", shards.size())));
    return new Checkpoint(
        content.place(),
        format,
        List.copyOf(tensors.values()),
        attributes,
        () -> {},
        Optional::empty,
        unread);
  }

  /** What is missing from a model that was opened by one of its shards. */
  static Optional<Checkpoint.Unread> otherShards(Path file, Checkpoint read) {
    Matcher name = SHARD.matcher(String.valueOf(file.getFileName()));
    if (!name.matches() || Integer.parseInt(name.group(1)) < 2) {
      return Optional.empty();
    }
    int count = Integer.parseInt(name.group(1));
    long estimate = (count - 1) * read.tensors().stream().mapToLong(StoredTensor::size).sum();
    return Optional.of(
        new Checkpoint.Unread(
            "the other shards",
            "this is one of " + count + "; their index opens them all",
            estimate));
  }

  @Override
  public List<Path> parts(Path file, Bytes content) {
    return Siblings.present(file, tensorsByShard(content).keySet());
  }

  private static boolean canBeShard(CheckpointFormat format) {
    return format instanceof SafetensorsFormat
        || format instanceof TorchZipFormat
        || format instanceof TorchLegacyFormat
        || format instanceof KerasFormat
        || format instanceof FlaxFormat;
  }

  /** Boolean masks are listed but never read, so only weights count as missing. */
  private static List<Checkpoint.Unread> missing(
      Checkpoint shard, String file, Set<String> listed) {
    Set<String> absent = new LinkedHashSet<>(listed);
    shard.tensors().forEach(tensor -> absent.remove(tensor.name()));
    if (!shard.tensors().isEmpty() && absent.size() == listed.size()) {
      throw new InputException(
          shard.source(),
          "lacks tensor '" + listed.iterator().next() + "', which the index places in it");
    }
    return absent.stream()
        .filter(name -> name.endsWith("weight"))
        .map(
            name ->
                new Checkpoint.Unread(
                    name, "the index places it in " + file + ", which lacks it", 0))
        .toList();
  }

  private static Map<String, List<String>> tensorsByShard(Bytes content) {
    Map<String, List<String>> shards = new TreeMap<>();
    JsonNode weightMap = BoundedJson.object(content, "the shard index").path("weight_map");
    for (Map.Entry<String, JsonNode> entry : weightMap.properties()) {
      // Keras lists layers, whose tensors may lie in several shards.
      JsonNode value = entry.getValue();
      for (JsonNode shard : value.isArray() ? value : List.of(value)) {
        if (!shard.isTextual()) {
          throw content.error("damaged: no shard is named for tensor '" + entry.getKey() + "'");
        }
        shards.computeIfAbsent(shard.asText(), k -> new ArrayList<>()).add(entry.getKey());
      }
    }
    return shards;
  }
}
