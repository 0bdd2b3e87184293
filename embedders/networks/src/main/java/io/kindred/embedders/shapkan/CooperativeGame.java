package io.kindred.embedders.shapkan;

import java.util.BitSet;

/** Players, and what any coalition of them is worth. The worth may have several components. */
interface CooperativeGame {
  int players();

  /** The coalition's worth. The caller changes neither the argument nor the result meanwhile. */
  double[] worth(BitSet coalition);
}
