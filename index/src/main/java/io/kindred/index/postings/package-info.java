/** Numeric terms: packed while staged, inverted by counting sort, and cached as bitmaps. */
package io.kindred.index.postings;
