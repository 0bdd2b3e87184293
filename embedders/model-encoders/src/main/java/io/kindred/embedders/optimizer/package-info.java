/**
 * Learning to optimise: the problems on which an optimiser is taught and judged. The learned
 * optimisers themselves lie with their papers' models.
 */
package io.kindred.embedders.optimizer;
