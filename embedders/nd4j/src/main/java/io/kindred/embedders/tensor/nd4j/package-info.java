/**
 * The back end on ND4J, and the way to a GPU: values stay in {@code INDArray}s and only ND4J's own
 * operations touch them.
 */
package io.kindred.embedders.tensor.nd4j;
