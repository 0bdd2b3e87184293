/**
 * Reduces a checkpoint to a bounded sample of its layers, with the scale of each neuron taken out.
 * Stored sketches depend on every constant here.
 */
package io.kindred.embedders.lineage.sketch;
