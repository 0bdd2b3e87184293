package io.kindred.embedders.wskan;

import io.kindred.storage.Metadata;
import java.util.BitSet;

/**
 * A KAN to learn from.
 *
 * @param keep the edges that {@link MaskOracle} keeps; read only if masks are learned
 */
public record KanExample(KanGraph graph, Metadata labels, BitSet keep) {}
