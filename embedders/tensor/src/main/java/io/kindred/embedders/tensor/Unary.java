package io.kindred.embedders.tensor;

/** A primitive function of one value. */
public enum Unary {
  RELU,
  SIGMOID,
  TANH,
  SOFTPLUS,
  ABS,
  SIGN,
  EXP,
  LOG,
  SQRT,
  SIN,
  COS
}
