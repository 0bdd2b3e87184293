package io.kindred.embedders.tensor;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Optional;

/**
 * Supplies a {@link Backend} from another jar, which lists the class in {@code META-INF/services}
 * under this interface's name. Its constructor loads no native code.
 */
@PublicApi(Tier.ADVANCED)
public interface BackendProvider {
  /** The name that {@code --backend} takes. */
  String name();

  /** Starts the back end's library, and says whether that worked. */
  boolean loads();

  /**
   * A back end for the calling thread.
   *
   * @throws io.kindred.storage.KindredException if its library does not load
   */
  Backend create();

  /** Whether it was built for a GPU, told without starting its library. */
  default boolean supportsGpu() {
    return false;
  }

  /** The name of the GPU on which it runs, if it found one. */
  default Optional<String> gpu() {
    return Optional.empty();
  }
}
