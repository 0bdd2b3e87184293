/** TREC's run and qrels files, and the scoring of one against the other. */
package io.kindred.eval.trec;
