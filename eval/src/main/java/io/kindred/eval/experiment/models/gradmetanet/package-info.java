/**
 * The experiments of "GradMetaNet: An Equivariant Architecture for Learning on Gradients", at a
 * small size.
 */
package io.kindred.eval.experiment.models.gradmetanet;
