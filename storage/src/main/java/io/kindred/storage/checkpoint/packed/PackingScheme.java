package io.kindred.storage.checkpoint.packed;

import io.kindred.storage.checkpoint.StoredTensor;
import java.util.Optional;

/** One library's way of spreading a weight over tensors. An instance serves one model. */
interface PackingScheme {
  /**
   * The weight, if {@link Parts#codes} are this scheme's.
   *
   * @throws PackingException if they are, but cannot be unpacked
   */
  Optional<StoredTensor> unpack(Parts parts);
}
