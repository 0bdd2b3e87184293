/**
 * Reads Keras models and other HDF5 files. jHDF parses the structures; this package bounds what it
 * may read, follows no link out of the file, and leaves contiguous values in place.
 */
package io.kindred.storage.checkpoint.keras;
