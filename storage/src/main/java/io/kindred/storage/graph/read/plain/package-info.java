/** Formats of plain lines of numbers and words: gSpan, TU, edge lists and graph6. */
package io.kindred.storage.graph.read.plain;
