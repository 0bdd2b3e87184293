package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A tensor that may hold a weight's codes, and the other tensors of its module. */
final class Parts {
  private final StoredTensor codes;
  private final Map<String, StoredTensor> model;
  private final String prefix;
  private final List<String> taken = new ArrayList<>();

  Parts(StoredTensor codes, Map<String, StoredTensor> model) {
    this.codes = codes;
    this.model = model;
    this.prefix = codes.name().substring(0, codes.name().lastIndexOf('.') + 1);
  }

  StoredTensor codes() {
    return codes;
  }

  /** The codes' name within their module, such as {@code qweight}. */
  String leaf() {
    return codes.name().substring(prefix.length());
  }

  String module() {
    return prefix.isEmpty() ? "" : prefix.substring(0, prefix.length() - 1);
  }

  /** The full name of a member of the module. */
  String named(String leaf) {
    return prefix + leaf;
  }

  boolean has(String leaf) {
    return model.containsKey(named(leaf));
  }

  /** A member that belongs to the packing, and so will be no tensor of its own. */
  Optional<StoredTensor> optional(String leaf) {
    Optional<StoredTensor> member = Optional.ofNullable(model.get(named(leaf)));
    member.ifPresent(tensor -> taken.add(tensor.name()));
    return member;
  }

  /** The same for a member that must be there. */
  StoredTensor required(String leaf) {
    return optional(leaf).orElseThrow(() -> new PackingException("its " + leaf + " is missing"));
  }

  /** The one value of a member. */
  float number(String leaf) {
    StoredTensor member = required(leaf);
    PackingException.require(member.size() == 1, "its " + leaf + " is not one number");
    return member.toFloats()[0];
  }

  List<String> taken() {
    return taken;
  }
}
