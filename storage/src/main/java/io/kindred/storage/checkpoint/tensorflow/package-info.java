/** TensorFlow checkpoints, SavedModels and frozen graphs, and TensorFlow.js models. */
package io.kindred.storage.checkpoint.tensorflow;
