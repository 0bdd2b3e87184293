/**
 * Networks that can be run: their layers, forward passes in doubles and on a tape, and the
 * transforms that keep their function.
 */
package io.kindred.embedders.network;
