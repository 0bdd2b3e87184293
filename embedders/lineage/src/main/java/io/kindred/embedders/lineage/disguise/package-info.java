/**
 * Small trained models, and the changes by which a model's origin can be hidden, for the demo,
 * tests and experiments.
 */
package io.kindred.embedders.lineage.disguise;
