/** The {@link io.kindred.storage.checkpoint.Checkpoint} value: a trained model's named tensors. */
package io.kindred.storage.checkpoint;
