/**
 * Tells from stored sketches which of a model's relatives it was made of: its nearest parent, the
 * parents of a merge with their shares, and the adapters that were merged into it.
 */
package io.kindred.embedders.lineage.origin;
