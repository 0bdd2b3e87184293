/**
 * Formats whose nodes and edges have names and attributes: JSON, GraphML, GEXF, GXL, GML and DOT.
 * Each fills an {@code AttributedGraph}, which holds the rules that they share.
 */
package io.kindred.storage.graph.read.attributed;
