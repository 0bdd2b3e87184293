/**
 * Pruning a KAN: ShapKAN's Shapley scores of hidden neurons, the baselines it is measured against,
 * and symbolic fitting of what remains. {@link io.kindred.embedders.shapkan.NeuronPruning} is the
 * algorithm, and takes any {@link io.kindred.embedders.shapkan.NeuronScorer}.
 */
package io.kindred.embedders.shapkan;
