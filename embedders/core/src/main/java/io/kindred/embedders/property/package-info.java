/** Trains graph networks to predict properties of graphs or of their nodes. */
package io.kindred.embedders.property;
