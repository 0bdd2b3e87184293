/**
 * Accounts for every tensor of two models: which of the other's it is, what was done to it, and
 * which have no counterpart.
 */
package io.kindred.embedders.lineage.ledger;
