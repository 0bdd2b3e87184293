package io.kindred.storage.graph.query;

import io.kindred.storage.graph.Atom;
import java.util.List;

/**
 * Sets of kinds of bond, as bits. The low byte holds the orders of chain bonds and the next byte
 * those of ring bonds; the constants for orders admit both.
 */
public final class BondKinds {
  public static final int SINGLE = 0x0101;
  public static final int DOUBLE = 0x0202;
  public static final int TRIPLE = 0x0404;
  public static final int AROMATIC = 0x0808;
  public static final int QUADRUPLE = 0x1010;
  public static final int DATIVE = 0x2020;
  public static final int ZERO_ORDER = 0x4040;

  /** An edge whose label is no bond's. */
  public static final int OTHER = 0x8080;

  public static final int CHAIN = 0x00FF;
  public static final int RING = 0xFF00;
  public static final int ANY = CHAIN | RING;

  /** Edge labels, by the lowest bit of their order. */
  private static final List<String> LABELS =
      List.of("1", "2", "3", Atom.AROMATIC_BOND, "quadruple", Atom.DATIVE_BOND, Atom.ZERO_BOND);

  private BondKinds() {}

  /** What a query's edge with this label admits. */
  public static int of(String label) {
    int order = LABELS.indexOf(label);
    return order < 0 ? ANY : SINGLE << order;
  }

  /** The label of every such bond, or the empty one if they differ or have no common label. */
  public static String label(int kinds) {
    int orders = (kinds | (kinds >>> Byte.SIZE)) & CHAIN;
    int order = Integer.numberOfTrailingZeros(orders);
    boolean common = Integer.bitCount(orders) == 1 && (orders & (QUADRUPLE | OTHER)) == 0;
    return common ? LABELS.get(order) : "";
  }
}
