/** Lineage on what people do to transformers, derived from the real MiniLM with a seed. */
package io.kindred.eval.experiment.lineage.transformer;
