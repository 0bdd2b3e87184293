package io.kindred.embedders.kan;

/** {@code scale * x + bias}. */
public record Affine(double scale, double bias) {
  public static final Affine IDENTITY = new Affine(1, 0);

  public double at(double x) {
    return scale * x + bias;
  }

  /** This map applied to what another gives. */
  public Affine after(Affine inner) {
    return new Affine(scale * inner.scale, at(inner.bias));
  }
}
