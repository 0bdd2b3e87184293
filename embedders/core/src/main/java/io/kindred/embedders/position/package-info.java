/**
 * Where nodes lie in a graph: random walks, distances and the Laplacian's spectrum. Everything
 * starts from an {@link io.kindred.embedders.position.Adjacency}, and is worked out in doubles, in
 * plain Java, once for each graph.
 */
package io.kindred.embedders.position;
