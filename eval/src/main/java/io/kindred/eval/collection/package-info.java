/** Measures a user's own collection at each candidate budget, and recommends one. */
package io.kindred.eval.collection;
