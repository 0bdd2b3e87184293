/** The small experiments of the graph encoders' papers, and the data and runner that they share. */
package io.kindred.eval.experiment.graphs;
