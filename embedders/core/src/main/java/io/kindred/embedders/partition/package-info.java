/** Cuts a graph into balanced parts with few edges between them. */
package io.kindred.embedders.partition;
