package io.kindred.embedders.kan;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** pykan's library of closed forms, with its names and its ranks of complexity. */
public enum SymbolicFunction {
  ZERO("0", 0),
  IDENTITY("x", 1),
  SQUARE("x^2", 2),
  CUBE("x^3", 3),
  FOURTH("x^4", 3),
  FIFTH("x^5", 3),
  INVERSE("1/x", 2),
  INVERSE_SQUARE("1/x^2", 2),
  INVERSE_CUBE("1/x^3", 3),
  INVERSE_FOURTH("1/x^4", 4),
  INVERSE_FIFTH("1/x^5", 5),
  ROOT("sqrt", 2),
  ROOT_CUBED("x^1.5", 4),
  INVERSE_ROOT("1/sqrt(x)", 2),
  EXP("exp", 2),
  LOG("log", 2),
  ABS("abs", 3),
  SIN("sin", 2),
  COS("cos", 2),
  TAN("tan", 3),
  TANH("tanh", 3),
  SIGN("sgn", 3),
  ARCSIN("arcsin", 4),
  ARCCOS("arccos", 4),
  ARCTAN("arctan", 4),
  ARCTANH("arctanh", 4),
  GAUSSIAN("gaussian", 3);

  private static final Map<String, String> ALIASES =
      Map.of("x^0.5", "sqrt", "1/x^0.5", "1/sqrt(x)");

  private final String pykanName;
  private final int complexity;

  SymbolicFunction(String pykanName, int complexity) {
    this.pykanName = pykanName;
    this.complexity = complexity;
  }

  public static Optional<SymbolicFunction> named(String name) {
    String usual = ALIASES.getOrDefault(name, name);
    return Arrays.stream(values()).filter(f -> f.pykanName.equals(usual)).findFirst();
  }

  public String pykanName() {
    return pykanName;
  }

  public int complexity() {
    return complexity;
  }

  /** The value, which is NaN or infinite outside the function's domain. */
  public double at(double x) {
    return switch (this) {
      case ZERO -> 0;
      case IDENTITY -> x;
      case SQUARE -> x * x;
      case CUBE -> x * x * x;
      case FOURTH -> x * x * x * x;
      case FIFTH -> x * x * x * x * x;
      case INVERSE -> 1 / x;
      case INVERSE_SQUARE -> 1 / (x * x);
      case INVERSE_CUBE -> 1 / (x * x * x);
      case INVERSE_FOURTH -> 1 / (x * x * x * x);
      case INVERSE_FIFTH -> 1 / (x * x * x * x * x);
      case ROOT -> Math.sqrt(x);
      case ROOT_CUBED -> x * Math.sqrt(x);
      case INVERSE_ROOT -> 1 / Math.sqrt(x);
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case ABS -> Math.abs(x);
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
      case TAN -> Math.tan(x);
      case TANH -> Math.tanh(x);
      case SIGN -> Math.signum(x);
      case ARCSIN -> Math.asin(x);
      case ARCCOS -> Math.acos(x);
      case ARCTAN -> Math.atan(x);
      case ARCTANH -> (Math.log1p(x) - Math.log1p(-x)) / 2;
      case GAUSSIAN -> Math.exp(-x * x);
    };
  }

  /** A central difference, which in float64 is more exact than the float32 gradient it feeds. */
  double slope(double x) {
    double step = 1e-6 * Math.max(Math.abs(x), 1e-3);
    return this == SIGN ? 0 : (at(x + step) - at(x - step)) / (2 * step);
  }
}
