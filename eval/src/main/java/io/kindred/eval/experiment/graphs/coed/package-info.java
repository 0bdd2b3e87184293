/**
 * The experiment of the encoder {@code coed}, and the ensembles of samples on one graph that it
 * generates.
 */
package io.kindred.eval.experiment.graphs.coed;
