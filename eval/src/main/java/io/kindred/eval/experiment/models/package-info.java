/** The leaderboard of model encoders: retrieval among models that were trained apart. */
package io.kindred.eval.experiment.models;
