/**
 * The encoder {@code inr2array}, from "Neural Functional Transformers": it learns, without labels,
 * an array of latent vectors from which an implicit neural representation (INR) can be drawn again.
 */
package io.kindred.embedders.inr2array;
