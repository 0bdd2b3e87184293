/**
 * "Graph Neural Networks for Learning Equivariant Representations of Neural Networks". A network
 * becomes a {@link io.kindred.embedders.neuralgraph.NeuralGraph} of neurons and weights, which
 * {@link io.kindred.embedders.neuralgraph.GraphBackbone} reads with NG-GNN or NG-T.
 */
package io.kindred.embedders.neuralgraph;
