package io.kindred.embedders.lineage.trace;

import io.kindred.embedders.lineage.sketch.Precision;
import java.util.List;

/**
 * The traces of all of a model's tensors.
 *
 * @param digest of all stored tensors, each counted as often as it occurs
 * @param unread what the file holds besides, and could not be read or unpacked
 * @param statedBases the models that the files name as their base
 */
public record Inventory(
    long digest, List<Trace> traces, List<Unread> unread, List<String> statedBases) {
  /**
   * A part of the file that no verdict can rest on.
   *
   * @param size its values, or its bytes where those are unknown
   * @param digest of its stored values or else of the whole files, or 0 if there are neither
   */
  public record Unread(String name, String reason, long size, long digest) {}

  public Inventory {
    traces = List.copyOf(traces);
    unread = List.copyOf(unread);
    statedBases = List.copyOf(statedBases);
  }

  /** The learned matrices, kernels and adapter products. */
  public List<Trace> matrices() {
    return traces.stream().filter(trace -> trace.isLearned() && !trace.isVector()).toList();
  }

  /** The median precision of the matrices. */
  public Precision usualPrecision() {
    List<Precision> all = matrices().stream().map(Trace::precision).sorted().toList();
    return all.isEmpty() ? Precision.SINGLE : all.get(all.size() / 2);
  }

  /** The adapter products. */
  public List<Trace> updates() {
    return traces.stream().filter(trace -> trace.role() == Trace.Role.UPDATE).toList();
  }

  /** Whether most of the matrices are updates to another model's. */
  public boolean isAdapter() {
    return 2 * updates().size() > matrices().size();
  }

  /** The period at which the folds of these models' matrices can be compared. */
  public static int commonPeriod(List<Inventory> models) {
    return models.stream()
        .flatMap(model -> model.matrices().stream().limit(1))
        .mapToInt(trace -> trace.fold().period())
        .min()
        .orElse(Detail.VECTOR_PERIOD);
  }
}
