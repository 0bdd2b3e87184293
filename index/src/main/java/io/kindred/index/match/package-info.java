/** Exact containment and edit distance on stored graphs. Nothing here knows of Lucene. */
package io.kindred.index.match;
