/**
 * A collection on disk: its Lucene fields, its manifest and encoder files, and consistent views of
 * them for reading and writing.
 */
package io.kindred.index.store;
