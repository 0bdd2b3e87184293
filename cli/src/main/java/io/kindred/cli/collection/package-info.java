/** The commands that fill, describe and look after a collection. */
package io.kindred.cli.collection;
