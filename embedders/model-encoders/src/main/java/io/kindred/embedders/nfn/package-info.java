/**
 * What the neural functionals share: features laid out like a network's own weights, their Fourier
 * lift, encodings and pooling, and the linear layers of "Permutation Equivariant Neural
 * Functionals".
 */
package io.kindred.embedders.nfn;
