package io.kindred.embedders.kan;

import java.util.Locale;

/** The symbolic part of an edge: {@code c * f(a * x + b) + d}. */
public record Formula(SymbolicFunction function, Affine inner, Affine outer) {
  static Formula of(SymbolicFunction function, double[] abcd) {
    return new Formula(function, new Affine(abcd[0], abcd[1]), new Affine(abcd[2], abcd[3]));
  }

  double[] abcd() {
    return new double[] {inner.scale(), inner.bias(), outer.scale(), outer.bias()};
  }

  public double at(double x) {
    return outer.at(function.at(inner.at(x)));
  }

  Formula times(double factor) {
    return new Formula(function, inner, new Affine(factor, 0).after(outer));
  }

  @Override
  public String toString() {
    String name = function.pykanName();
    String argument = String.format(Locale.ROOT, "(%.4g*x%+.4g)", inner.scale(), inner.bias());
    String call =
        switch (function) {
          case EXP -> name + argument;
          case INVERSE_ROOT -> "1/sqrt" + argument;
          default -> name.contains("x") ? name.replace("x", argument) : name + argument;
        };
    return function == SymbolicFunction.ZERO
        ? String.format(Locale.ROOT, "%.4g", outer.bias())
        : String.format(Locale.ROOT, "%.4g*%s%+.4g", outer.scale(), call, outer.bias());
  }
}
