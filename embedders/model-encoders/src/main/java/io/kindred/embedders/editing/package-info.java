/**
 * Editing an image by changing the weights of the network that draws it: the task of "Permutation
 * Equivariant Neural Functionals". Any model that gives a change for each weight can learn it.
 */
package io.kindred.embedders.editing;
