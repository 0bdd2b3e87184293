/** Sorts a user's files into graphs and models, and opens them. */
package io.kindred.index.input;
