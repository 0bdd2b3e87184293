/** The experiment of the encoder {@code hogt}. */
package io.kindred.eval.hogt;
