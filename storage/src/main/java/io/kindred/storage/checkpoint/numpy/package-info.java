/** Reads NumPy's {@code .npy} and {@code .npz} files. */
package io.kindred.storage.checkpoint.numpy;
