/**
 * Keeps a small trace of every tensor, so that a verdict can account for the whole model. Stored
 * sketches depend on every constant that shapes a trace.
 */
package io.kindred.embedders.lineage.trace;
