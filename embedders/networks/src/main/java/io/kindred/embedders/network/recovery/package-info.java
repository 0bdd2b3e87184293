/**
 * Makes a runnable network of a checkpoint, from its graph, its description, or the names and
 * shapes of its tensors.
 */
package io.kindred.embedders.network.recovery;
