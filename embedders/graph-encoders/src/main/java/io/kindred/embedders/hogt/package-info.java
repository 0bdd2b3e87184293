/**
 * The encoder {@code hogt}, after "HOGT: High-Order Graph Transformers": attention that runs from
 * nodes to their communities, between communities, and back.
 */
package io.kindred.embedders.hogt;
