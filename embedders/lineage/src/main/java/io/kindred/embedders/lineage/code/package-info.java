/**
 * Short fingerprints of a sketch, by which an index finds the few models that are worth aligning.
 * Stored codes depend on every constant here.
 */
package io.kindred.embedders.lineage.code;
