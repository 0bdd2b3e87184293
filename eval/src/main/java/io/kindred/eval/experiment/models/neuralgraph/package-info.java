/**
 * The experiments of "Graph Neural Networks for Learning Equivariant Representations of Neural
 * Networks", at a small size.
 */
package io.kindred.eval.experiment.models.neuralgraph;
