/**
 * The default encoder of {@code similar}. A token names a small feature around a node, such as its
 * neighbourhood or a path from it. A network sums the tokens' learned vectors into an embedding,
 * which is hashed to find candidates; the overlap of the tokens themselves then ranks those.
 */
package io.kindred.embedders.tokens;
