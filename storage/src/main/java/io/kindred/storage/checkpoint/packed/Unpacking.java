package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.InputException;
import io.kindred.storage.checkpoint.Checkpoint;
import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Replaces the tensors of packed weights by the weights, keeping the model's order. */
public final class Unpacking {
  private final List<StoredTensor> stored;
  private final Map<String, StoredTensor> byName = new HashMap<>();
  private final Map<String, StoredTensor> weightsByCodes = new HashMap<>();
  private final Set<String> takenNames = new HashSet<>();
  private final Set<String> dropped = new HashSet<>();
  private final Map<String, Checkpoint.Unread> unread = new LinkedHashMap<>();

  public Unpacking(List<StoredTensor> stored) {
    this.stored = stored;
    stored.forEach(tensor -> byName.put(tensor.name(), tensor));
    takenNames.addAll(byName.keySet());
  }

  /** The tensors as they are stored. */
  public Map<String, StoredTensor> byName() {
    return Collections.unmodifiableMap(byName);
  }

  /**
   * Unpacks the weight that has these codes, unless that was done before. A fault leaves it packed,
   * and makes it unread.
   *
   * @return whether this call unpacked it
   */
  public boolean attempt(StoredTensor codes, Supplier<Optional<StoredTensor>> unpacker) {
    if (weightsByCodes.containsKey(codes.name())) {
      return false;
    }
    try {
      Optional<StoredTensor> weight = unpacker.get();
      weight.ifPresent(unpacked -> replace(codes, unpacked));
      return weight.isPresent();
    } catch (PackingException e) {
      leavePacked(codes, e.reason());
    } catch (InputException e) {
      leavePacked(codes, e.reason());
    }
    return false;
  }

  private void replace(StoredTensor codes, StoredTensor weight) {
    PackingException.require(
        weight.name().equals(codes.name()) || takenNames.add(weight.name()),
        "another tensor has its plain name");
    weightsByCodes.put(codes.name(), weight);
    unread.remove(codes.name());
  }

  private void leavePacked(StoredTensor codes, String reason) {
    unread.putIfAbsent(
        codes.name(), new Checkpoint.Unread(codes.name(), "stays packed: " + reason, codes.size()));
  }

  /** Leaves out scales, zero points and indices. */
  public void drop(Collection<String> names) {
    dropped.addAll(names);
  }

  public List<StoredTensor> tensors() {
    List<StoredTensor> replaced =
        stored.stream()
            .filter(
                tensor ->
                    weightsByCodes.containsKey(tensor.name()) || dropped.contains(tensor.name()))
            .toList();
    Map<String, StoredTensor> weights = new HashMap<>();
    weightsByCodes.forEach(
        (codes, weight) -> weights.put(codes, new UnpackedTensor(weight, replaced)));
    return stored.stream()
        .filter(
            tensor -> weightsByCodes.containsKey(tensor.name()) || !dropped.contains(tensor.name()))
        .map(tensor -> weights.getOrDefault(tensor.name(), tensor))
        .toList();
  }

  public List<Checkpoint.Unread> unread() {
    return List.copyOf(unread.values());
  }
}
