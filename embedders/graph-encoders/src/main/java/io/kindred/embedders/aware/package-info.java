/**
 * AWARE, of "An Analysis of Attentive Walk-Aggregating Graph Neural Networks", and the explanations
 * that its walk weights give.
 */
package io.kindred.embedders.aware;
