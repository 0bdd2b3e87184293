/**
 * Reads graphs from the files that users bring, through {@link
 * io.kindred.storage.graph.read.GraphFiles}. To add a format, implement {@link
 * io.kindred.storage.graph.read.GraphFormat} and list it there.
 */
package io.kindred.storage.graph.read;
