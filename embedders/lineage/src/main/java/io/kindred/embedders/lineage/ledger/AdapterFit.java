package io.kindred.embedders.lineage.ledger;

import io.kindred.embedders.lineage.trace.Inventory;
import io.kindred.embedders.lineage.trace.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The matrices of a full model that an adapter's updates could be added to.
 *
 * @param targets for each update, the matrices of its shape: the one that it names, or else all
 * @param named how many updates name a matrix of their shape
 */
public record AdapterFit(List<Trace> updates, List<List<Trace>> targets, int named) {
  private static final Pattern SUFFIX = Pattern.compile("[./_](weight|kernel)$");
  private static final Pattern SEPARATORS = Pattern.compile("[./]");

  public static AdapterFit of(Inventory adapter, Inventory model) {
    List<Trace> matrices = model.matrices();
    List<String> names = matrices.stream().map(AdapterFit::module).toList();
    List<List<Trace>> targets = new ArrayList<>();
    Map<List<Long>, Integer> demand = new HashMap<>();
    int named = 0;
    for (Trace update : adapter.updates()) {
      String module = module(update);
      int[] shaped =
          IntStream.range(0, matrices.size()).filter(i -> fits(update, matrices.get(i))).toArray();
      List<Trace> namesakes =
          Arrays.stream(shaped)
              .filter(i -> names.get(i).endsWith(module) || module.endsWith(names.get(i)))
              .mapToObj(matrices::get)
              .toList();
      boolean room = demand.merge(update.shapeClass(), 1, Integer::sum) <= shaped.length;
      named += namesakes.isEmpty() ? 0 : 1;
      targets.add(
          namesakes.isEmpty() && room
              ? Arrays.stream(shaped).mapToObj(matrices::get).toList()
              : namesakes);
    }
    return new AdapterFit(adapter.updates(), targets, named);
  }

  /** Libraries add prefixes of their own, and some write underscores for dots. */
  private static String module(Trace trace) {
    return "_" + SEPARATORS.matcher(SUFFIX.matcher(trace.name()).replaceFirst("")).replaceAll("_");
  }

  private static boolean fits(Trace update, Trace matrix) {
    return (update.rows() == matrix.rows() && update.columns() == matrix.columns() * matrix.taps())
        || (update.rows() == matrix.columns() && update.columns() == matrix.rows() * matrix.taps());
  }

  /** How many updates have a matrix to go to. */
  public int placed() {
    return (int) targets.stream().filter(matrices -> !matrices.isEmpty()).count();
  }

  /** Whether all of them do. */
  public boolean fits() {
    return placed() == updates.size();
  }

  /** The fit in a sentence. */
  public String describe() {
    return fits()
        ? "All %d updates fit the model's matrices by shape, and %d of them by name."
            .formatted(updates.size(), named)
        : "Only %d of its %d updates have a matrix of their shape in the model."
            .formatted(placed(), updates.size());
  }
}
