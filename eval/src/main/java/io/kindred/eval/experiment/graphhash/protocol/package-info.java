/**
 * The experiments of "Exchangeability of GNN Representations with Applications to Graph Retrieval",
 * on regenerated data. {@link io.kindred.eval.experiment.graphhash.protocol.Cases} lists them.
 */
package io.kindred.eval.experiment.graphhash.protocol;
