/** Measures of a ranking, defined as trec_eval defines them. */
package io.kindred.eval.metrics;
