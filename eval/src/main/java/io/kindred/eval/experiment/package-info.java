/**
 * The experiments of {@code kindred eval experiment}. To add one, list it in {@code Experiments}.
 */
package io.kindred.eval.experiment;
