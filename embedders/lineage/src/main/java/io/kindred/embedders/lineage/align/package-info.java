/**
 * Finds which layers and neurons of two sketches correspond, and weighs the match against what
 * strangers reach.
 */
package io.kindred.embedders.lineage.align;
