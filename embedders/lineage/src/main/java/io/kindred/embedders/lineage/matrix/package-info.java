/** Arithmetic on small matrices, whose results are the same on every machine. */
package io.kindred.embedders.lineage.matrix;
