package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A primitive function of one value. */
@PublicApi(Tier.ADVANCED)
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
