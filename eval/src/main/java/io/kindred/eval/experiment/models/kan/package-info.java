/** The experiments of ShapKAN and WS-KAN, and the baselines that only they use. */
package io.kindred.eval.experiment.models.kan;
