/**
 * MVProbe against its baselines, its ablations and its other tasks, on zoos trained on the spot.
 */
package io.kindred.eval.experiment.models.mvprobe;
