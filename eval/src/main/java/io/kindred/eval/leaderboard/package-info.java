/** Compares all graph encoders at equal training time. */
package io.kindred.eval.leaderboard;
