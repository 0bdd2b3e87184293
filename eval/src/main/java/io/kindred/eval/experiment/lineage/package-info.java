/**
 * Experiments on model lineage: real families, disguised fine-tunes among many strangers, and the
 * speed of sketching.
 */
package io.kindred.eval.experiment.lineage;
