package io.kindred.embedders.train;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.checkpoint.ArrayTensor;
import java.util.List;

/**
 * All that a {@link TrainingLoop} needs to go on between two rounds.
 *
 * @param random the state of its {@link ResumableRandom}
 * @param current the weights, the optimiser's moments and the other running values
 * @param kept the weights that have validated best; none before the first check
 */
@PublicApi(Tier.ADVANCED)
public record LoopState(
    int step, long random, List<Check> checks, List<ArrayTensor> current, List<ArrayTensor> kept) {}
