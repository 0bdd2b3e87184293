/** What training and hashing gain in graph retrieval. */
package io.kindred.eval.experiment.graphhash;
