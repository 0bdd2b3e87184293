package io.kindred.hashing;

/**
 * Chooses the distance kernel. The Vector API takes a tenth of a second to load and compile, more
 * than it saves one search of a modest collection, so the first calls go to the plain kernel.
 */
final class DistanceKernels {
  static final DistanceKernel PLAIN = new PlainDistanceKernel();
  private static final int PLAIN_CALLS = 250_000;

  /** Unsynchronised: both kernels give the same result, so a lost count only delays the switch. */
  private static int calls;

  private DistanceKernels() {}

  static DistanceKernel current() {
    if (calls < PLAIN_CALLS) {
      calls++;
      return PLAIN;
    }
    return fastest();
  }

  /** The vector kernel where the JVM has the module and the processor suits it. */
  static DistanceKernel fastest() {
    return Fastest.KERNEL;
  }

  private static final class Fastest {
    static final DistanceKernel KERNEL = load();

    private static DistanceKernel load() {
      if (!VectorModule.isAvailable()) {
        return PLAIN;
      }
      try {
        return Class.forName("io.kindred.hashing.VectorDistanceKernel")
            .asSubclass(DistanceKernel.class)
            .getDeclaredConstructor()
            .newInstance();
      } catch (ReflectiveOperationException | LinkageError unavailable) {
        return PLAIN;
      }
    }
  }
}
