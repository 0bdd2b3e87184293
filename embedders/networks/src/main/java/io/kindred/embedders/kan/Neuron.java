package io.kindred.embedders.kan;

import java.util.List;

/**
 * What a neuron does with the sums of its incoming edges: it scales and shifts each, multiplies
 * them, and scales and shifts the product. An ordinary neuron has one sum; pykan's multiplication
 * nodes have several.
 */
public record Neuron(List<Affine> sums, Affine output) {
  /** Passes its one sum on. */
  public static final Neuron PLAIN = new Neuron(List.of(Affine.IDENTITY), Affine.IDENTITY);

  public Neuron {
    sums = List.copyOf(sums);
    if (sums.isEmpty()) {
      throw new IllegalArgumentException("a neuron needs a sum");
    }
  }

  public int arity() {
    return sums.size();
  }

  public boolean multiplies() {
    return sums.size() > 1;
  }
}
