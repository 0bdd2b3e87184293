package io.kindred.embedders;

import io.kindred.storage.Metadata;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.checkpoint.Checkpoint;
import java.util.function.Supplier;

/**
 * A model to train on.
 *
 * @param opener opens it anew each time, so that a zoo need not fit the heap; the caller closes it
 * @param labels its targets by name, each a number or a class
 */
@PublicApi(Tier.ADVANCED)
public record LabelledModel(String id, Supplier<Checkpoint> opener, Metadata labels) {}
