/** The commands that train encoders, make zoos and predict. */
package io.kindred.cli.train;
