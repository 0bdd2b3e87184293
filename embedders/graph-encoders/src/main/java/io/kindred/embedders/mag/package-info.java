/** MAGN and MAGE, of "Masked Attention is All You Need for Graphs". */
package io.kindred.embedders.mag;
