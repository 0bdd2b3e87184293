/**
 * Reads what {@code torch.save} and {@code torch.jit.save} write, and writes state dictionaries.
 */
package io.kindred.storage.checkpoint.torch;
