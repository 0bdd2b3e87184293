/**
 * Experiments and benchmarks. To add one, implement {@link io.kindred.eval.Experiment} and add a
 * line to {@link io.kindred.eval.Experiments}.
 */
package io.kindred.eval;
