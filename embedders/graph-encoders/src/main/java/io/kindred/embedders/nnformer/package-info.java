/**
 * The encoder {@code nn-former}, after "NN-Former: Rethinking Graph Structure in Neural
 * Architecture Representation": a transformer for graphs of operations, whose heads see neighbours
 * and siblings.
 */
package io.kindred.embedders.nnformer;
