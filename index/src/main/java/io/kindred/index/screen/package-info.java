/**
 * Index terms that rule graphs out without ever losing a hit. Stored collections depend on every
 * hash and threshold here: changing one needs a new collection format.
 */
package io.kindred.index.screen;
