package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.ledger.AdapterFit;
import io.kindred.embedders.lineage.ledger.FoldTable;
import io.kindred.embedders.lineage.trace.Inventory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Places adapters among full models. */
public final class AdapterOrigins {
  private AdapterOrigins() {}

  /**
   * Finds the models into which an adapter was merged, and their bases.
   *
   * @param fitting the full models that it fits, all of format 2
   */
  public static Ancestry ofAdapter(Inventory adapter, List<NamedSketch> fitting) {
    Map<String, Parentage> bases = new LinkedHashMap<>();
    List<Parentage> merged = new ArrayList<>();
    List<NamedSketch> left = new ArrayList<>(fitting);
    while (left.size() >= 2) {
      Inventory anchor = inventory(left.get(0));
      FoldTable table =
          tableOf(
              anchor,
              Stream.concat(Stream.of(adapter), left.stream().map(AdapterOrigins::inventory)));
      Map<String, double[][]> family = new LinkedHashMap<>();
      for (NamedSketch member : left) {
        double[][] folds = table.foldsOf(inventory(member));
        if (family.isEmpty() || Arrays.stream(folds).anyMatch(fold -> fold.length > 0)) {
          family.put(member.id(), folds);
        }
      }
      left.removeIf(member -> family.containsKey(member.id()));
      AdapterFit fit = AdapterFit.of(adapter, anchor);
      family.forEach(
          (id, folds) ->
              bestBase(fit, table, folds, family)
                  .ifPresent(
                      base -> {
                        String evidence = base.getValue().evidence(id, base.getKey());
                        merged.add(new Parentage(id, base.getValue().weight(), true, evidence));
                        bases.putIfAbsent(
                            base.getKey(), new Parentage(base.getKey(), 1, true, evidence));
                      }));
    }
    return new Ancestry(List.copyOf(bases.values()), merged, List.of());
  }

  /**
   * Finds the base and the adapters that a full model was made of.
   *
   * @param relatives its kin of format 2
   * @param adapters those that fit it
   */
  public static List<Parentage> ofMerged(
      Inventory model, List<NamedSketch> relatives, List<NamedSketch> adapters) {
    FoldTable table =
        tableOf(
            model,
            Stream.of(relatives, adapters).flatMap(List::stream).map(AdapterOrigins::inventory));
    double[][] own = table.foldsOf(model);
    Map<String, double[][]> family = new LinkedHashMap<>();
    relatives.forEach(member -> family.put(member.id(), table.foldsOf(inventory(member))));
    List<Parentage> parents = new ArrayList<>();
    double best = 0;
    for (NamedSketch adapter : adapters) {
      var found = bestBase(AdapterFit.of(inventory(adapter), model), table, own, family);
      if (found.isPresent()) {
        AdapterMerge merge = found.get().getValue();
        String evidence = merge.evidence("the model", found.get().getKey());
        if (merge.cosine() > best) {
          parents.subList(0, Math.min(1, parents.size())).clear();
          parents.add(0, new Parentage(found.get().getKey(), 1, true, evidence));
          best = merge.cosine();
        }
        parents.add(new Parentage(adapter.id(), merge.weight(), true, evidence));
      }
    }
    return parents;
  }

  private static Optional<Map.Entry<String, AdapterMerge>> bestBase(
      AdapterFit fit, FoldTable table, double[][] merged, Map<String, double[][]> family) {
    return family.entrySet().stream()
        .flatMap(
            base ->
                AdapterMerge.find(fit, table, merged, base.getValue())
                    .map(m -> Map.entry(base.getKey(), m))
                    .stream())
        .max(Comparator.comparingDouble(base -> base.getValue().cosine()));
  }

  private static FoldTable tableOf(Inventory anchor, Stream<Inventory> others) {
    return new FoldTable(anchor, others.toList());
  }

  private static Inventory inventory(NamedSketch member) {
    return member.sketch().inventory().orElseThrow();
  }
}
