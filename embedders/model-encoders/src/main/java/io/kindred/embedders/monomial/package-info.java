/**
 * The encoder {@code monomial-nfn}, from "Monomial Matrix Group Equivariant Neural Functional
 * Networks": its embeddings and predictions stay as they are when hidden neurons are reordered, and
 * when ReLU neurons are rescaled or tanh and sine neurons negated.
 */
package io.kindred.embedders.monomial;
