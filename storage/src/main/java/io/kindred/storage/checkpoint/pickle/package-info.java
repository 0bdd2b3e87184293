/**
 * Reads Python pickles as inert data, and finds the model in them. A class that a pickle names is
 * only ever a string.
 */
package io.kindred.storage.checkpoint.pickle;
