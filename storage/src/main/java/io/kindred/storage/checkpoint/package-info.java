/**
 * A trained model's named tensors, and {@link io.kindred.storage.checkpoint.CheckpointFiles}, which
 * reads them from any format. To add a format, implement {@link
 * io.kindred.storage.checkpoint.CheckpointFormat} in a package of its own and list it in {@code
 * CheckpointFiles}.
 */
package io.kindred.storage.checkpoint;
