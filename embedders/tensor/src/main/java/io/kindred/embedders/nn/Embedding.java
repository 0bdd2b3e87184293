package io.kindred.embedders.nn;

import io.kindred.embedders.tensor.Parameter;
import io.kindred.embedders.tensor.Tape;
import io.kindred.embedders.tensor.Tensor;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;

/** A learned vector for each of {@code count} ids, standard normal at first. */
@PublicApi(Tier.ADVANCED)
public final class Embedding {
  private final Parameter table;

  public Embedding(Parameters parameters, int count, int width) {
    this(parameters, Initializer.normal(1), count, width);
  }

  public Embedding(Parameters parameters, Initializer initializer, int count, int width) {
    table = parameters.declare("weight", initializer, count, width);
  }

  /** The vectors of the ids, as {@code [ids, width]}. */
  public Tensor apply(Tape tape, int[] ids) {
    return tape.of(table).gather(ids);
  }
}
