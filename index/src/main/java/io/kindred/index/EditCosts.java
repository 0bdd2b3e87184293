package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The cost of each edit that turns a query into a hit. Costs are non-negative, and are exact to
 * twelve digits of the largest. Immutable.
 */
@PublicApi
public final class EditCosts {
  /** The kinds of edit. */
  @PublicApi
  public enum Operation {
    NODE_INSERT,
    NODE_DELETE,
    NODE_RELABEL,
    EDGE_INSERT,
    EDGE_DELETE,
    EDGE_RELABEL;

    /** The name in {@code --costs} and in replies, such as {@code node-insert}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Every edit costs 1. */
  public static final EditCosts UNIT = new EditCosts(new double[] {1, 1, 1, 1, 1, 1});

  private final double[] costs;

  private EditCosts(double[] costs) {
    this.costs = costs;
  }

  /**
   * Reads text such as {@code node-insert=1,edge-delete=2}. An edit that is not named costs 1.
   *
   * @throws InvalidRequestException if a name or a number is wrong
   */
  public static EditCosts parse(String text) {
    EditCosts costs = UNIT;
    for (String entry : text.split(",", -1)) {
      String[] parts = entry.split("=", 2);
      Operation operation = Names.parse(Operation.class, "edit", parts[0]);
      try {
        costs =
            costs.with(operation, new BigDecimal(parts[parts.length - 1].strip()).doubleValue());
      } catch (NumberFormatException e) {
        throw new InvalidRequestException(
            "the cost '" + entry.strip() + "' needs a number, as in " + operation + "=2");
      }
    }
    return costs;
  }

  /** These costs with one changed. */
  public EditCosts with(Operation operation, double cost) {
    if (!(cost >= 0 && Double.isFinite(cost))) {
      throw new InvalidRequestException(operation + " must cost 0 or more, not " + cost);
    }
    double[] changed = costs.clone();
    changed[slot(operation)] = Math.abs(cost);
    return new EditCosts(changed);
  }

  public double of(Operation operation) {
    return costs[slot(operation)];
  }

  private static int slot(Operation operation) {
    return Arrays.asList(Operation.values()).indexOf(operation);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EditCosts that && Arrays.equals(costs, that.costs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(costs);
  }

  /** All six costs, in the form that {@link #parse} reads. */
  @Override
  public String toString() {
    return Arrays.stream(Operation.values())
        .map(o -> o + "=" + BigDecimal.valueOf(of(o)).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(","));
  }
}
