/**
 * The experiment of the encoder {@code nn-former}, on the tables of NAS-Bench-101 and
 * NAS-Bench-201.
 */
package io.kindred.eval.nnformer;
