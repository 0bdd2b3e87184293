package io.kindred.embedders.zoo;

import io.kindred.embedders.kan.Kan;
import io.kindred.storage.Metadata;

/**
 * One trained KAN of a zoo.
 *
 * @param cache some of its training inputs
 */
public record KanMember(Kan kan, double[][] cache, Metadata labels) {}
