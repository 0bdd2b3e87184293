/** Filters on metadata: their syntax, and the typed Lucene fields that answer them. */
package io.kindred.index.filter;
