/**
 * Tells where a model came from, by its weights alone and without training: {@link
 * io.kindred.embedders.lineage.ModelSketch} keeps enough of a model, {@link
 * io.kindred.embedders.lineage.LineageCodes} find candidates, and {@link
 * io.kindred.embedders.lineage.Lineage} decides.
 */
package io.kindred.embedders.lineage;
