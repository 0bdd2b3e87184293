/** Compares all graph encoders at equal training time. */
package io.kindred.eval.experiment.graphs.leaderboard;
