package io.kindred.embedders.network.recovery;

import io.kindred.embedders.network.recovery.StoredLayer.Role;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sorts a checkpoint's tensors into layers, by their names or else by their order. */
final class StoredLayers {
  private static final Pattern NAMED =
      Pattern.compile(
          "(?i)(.*?)[._/]?(weights?|kernel|gamma|scale|bias(?:es)?|beta|(?:running|moving)_(?:mean|var|variance))(?::0)?");

  /** Such as {@code W1} and {@code b1}, or {@code 0000.dense.b}. */
  private static final Pattern LETTERED = Pattern.compile("(?i)((?:.*[._/])?)([wb])_?(\\d*)");

  private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");

  private StoredLayers() {}

  /** The layers in the file's order; where that is alphabetical, with numbers in numeric order. */
  static List<StoredLayer> of(Checkpoint checkpoint) {
    Map<String, Map<Role, StoredTensor>> groups = new LinkedHashMap<>();
    String current = "";
    for (StoredTensor tensor : inOrder(checkpoint.tensors())) {
      Place place = place(tensor, current, groups.getOrDefault(current, Map.of()));
      current = place.layer;
      if (groups
              .computeIfAbsent(current, unused -> new EnumMap<>(Role.class))
              .put(place.role, tensor)
          != null) {
        throw unknown(tensor);
      }
    }
    boolean inputsFirst =
        checkpoint.format().equals("keras")
            || groups.values().stream().anyMatch(StoredLayers::isInputsFirst);
    return groups.entrySet().stream()
        .map(group -> new StoredLayer(group.getKey(), group.getValue(), inputsFirst))
        .toList();
  }

  private record Place(String layer, Role role) {}

  private static Place place(StoredTensor tensor, String current, Map<Role, StoredTensor> filled) {
    Matcher named = NAMED.matcher(tensor.name());
    if (named.matches()) {
      return new Place(named.group(1), role(named.group(2).toLowerCase(Locale.ROOT)));
    }
    Matcher lettered = LETTERED.matcher(tensor.name());
    if (lettered.matches()
        && (lettered.group(2).equalsIgnoreCase("w") || isVector(tensor))
        && !lettered.group(3).isEmpty()) {
      return new Place(
          lettered.group(1) + lettered.group(3),
          lettered.group(2).equalsIgnoreCase("w") ? Role.WEIGHT : Role.BIAS);
    }
    if (tensor.shape().length > 1) {
      return new Place(tensor.name(), Role.WEIGHT);
    }
    if (filled.keySet().equals(Set.of(Role.WEIGHT)) && tensor.shape().length == 1) {
      return new Place(current, Role.BIAS);
    }
    throw unknown(tensor);
  }

  private static boolean isVector(StoredTensor tensor) {
    return Arrays.stream(tensor.shape()).anyMatch(size -> size == tensor.size());
  }

  private static Role role(String word) {
    if (word.endsWith("mean")) {
      return Role.MEAN;
    } else if (word.contains("_var")) {
      return Role.VARIANCE;
    }
    return word.startsWith("b") ? Role.BIAS : Role.WEIGHT;
  }

  private static boolean isInputsFirst(Map<Role, StoredTensor> layer) {
    StoredTensor weight = layer.get(Role.WEIGHT);
    StoredTensor bias = layer.get(Role.BIAS);
    if (weight == null || weight.shape().length % 2 != 0 || weight.shape().length == 0) {
      return false;
    }
    long[] shape = weight.shape();
    return weight.name().matches(".*kernel(:0)?")
        || (bias != null && bias.size() != shape[0] && bias.size() == shape[shape.length - 1]);
  }

  private static List<StoredTensor> inOrder(List<StoredTensor> all) {
    List<StoredTensor> tensors =
        all.stream().filter(tensor -> !tensor.name().endsWith("num_batches_tracked")).toList();
    List<String> names = tensors.stream().map(StoredTensor::name).toList();
    if (!names.equals(names.stream().sorted().toList())) {
      return tensors;
    }
    return tensors.stream()
        .sorted(
            Comparator.comparing(
                tensor ->
                    DIGITS
                        .matcher(tensor.name())
                        .replaceAll(m -> "0".repeat(9 - m.group().length()) + m.group())))
        .toList();
  }

  private static IllegalArgumentException unknown(StoredTensor tensor) {
    return new IllegalArgumentException(
        "the tensor '" + tensor.name() + "' belongs to no supported layer");
  }
}
