package io.kindred.storage.checkpoint.lora;

import io.kindred.storage.checkpoint.StoredTensor;

/**
 * The update {@code scale * up * down} to one module's weight.
 *
 * @param module the module's name without the libraries' prefixes and suffixes
 * @param up of shape [out, rank]
 * @param down of shape [rank, in]; a convolution's input channels and kernel are flattened
 */
public record LoraPair(String module, StoredTensor up, StoredTensor down, double scale) {
  public int rank() {
    return Math.toIntExact(down.shape()[0]);
  }
}
