/** The search {@code similar} among models without labels, beside its rivals. */
package io.kindred.eval.experiment.models.similar;
