/**
 * The experiments of "Neural Functional Transformers" and "Monomial Matrix Group Equivariant Neural
 * Functional Networks", at a small size.
 */
package io.kindred.eval.experiment.models.functionals;
