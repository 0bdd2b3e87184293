/**
 * "GradMetaNet: An Equivariant Architecture for Learning on Gradients". A {@link
 * io.kindred.embedders.gradmetanet.GradientSet} holds the rank-1 factors of a network's gradient
 * for each of several inputs, and {@link io.kindred.embedders.gradmetanet.GradMetaNet} maps such
 * sets to a vector or to values for each parameter.
 */
package io.kindred.embedders.gradmetanet;
