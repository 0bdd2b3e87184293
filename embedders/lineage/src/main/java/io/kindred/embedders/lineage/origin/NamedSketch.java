package io.kindred.embedders.lineage.origin;

import io.kindred.embedders.lineage.ModelSketch;

/** A model of a collection. */
public record NamedSketch(String id, ModelSketch sketch) {}
