/** The experiment of the encoder {@code graph-mlp-mixer}. */
package io.kindred.eval.mixer;
