/** Indexing: from files to committed Lucene documents, with the training that a first run needs. */
package io.kindred.index.write;
