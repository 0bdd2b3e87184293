package io.kindred.embedders.zoo;

import io.kindred.storage.KindredException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The kinds of {@code kindred zoo}. */
public final class Zoos {
  private Zoos() {}

  /** Every kind, in the order listed to users. */
  public static List<Zoo> all() {
    List<Zoo> all = new ArrayList<>();
    all.add(new FineTuneZoo());
    all.add(new LoraZoo());
    all.addAll(KanZoo.all());
    all.addAll(NetworkZoo.all());
    return List.copyOf(all);
  }

  /**
   * The kind of this name.
   *
   * @throws KindredException naming the known ones, if there is none
   */
  public static Zoo named(String name) {
    String known = all().stream().map(Zoo::name).collect(Collectors.joining(", "));
    return all().stream()
        .filter(zoo -> zoo.name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new KindredException("there is no zoo '" + name + "'; choose from " + known));
  }
}
