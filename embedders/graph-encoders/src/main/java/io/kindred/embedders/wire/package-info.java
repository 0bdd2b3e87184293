/**
 * WIRE, of "Rotary Position Encodings for Graph-Structured Data", in three kinds of graph
 * transformer.
 */
package io.kindred.embedders.wire;
