/**
 * The rivals of the weight-space encoders. Each is an unregistered encoder type, so it gets the
 * same split, targets, loop and early stopping as they do.
 */
package io.kindred.eval.experiment.models.baseline;
