/**
 * Weights that are stored as several tensors: codes, scales, zero points and indices. Each becomes
 * one lazy tensor of real values, put together from {@code CodeTensor}, {@code ScaledTensor} and
 * {@code TransposedTensor}. To add a library's layout, write a {@code PackingScheme} and list it in
 * {@code PackedWeights}.
 */
package io.kindred.storage.checkpoint.packed;
