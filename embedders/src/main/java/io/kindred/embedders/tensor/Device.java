package io.kindred.embedders.tensor;

import io.kindred.embedders.tensor.nd4j.Nd4jBackend;
import io.kindred.embedders.tensor.simd.SimdBackend;
import io.kindred.storage.KindredException;
import java.util.Locale;

/** Where tensors live: the values of {@code --backend}. ND4J loads only once it is used. */
public enum Device {
  /** Java arrays and the Vector API. Far the faster on small tensors. */
  SIMD,
  /** ND4J arrays, on a GPU if ND4J's CUDA back end is installed. */
  ND4J;

  /** The kind of work, which decides what {@code auto} means. */
  public enum Workload {
    SMALL_GRAPHS,
    DENSE
  }

  private static final String CUDA_BACKEND = "/org/nd4j/linalg/jcublas/JCublasBackend.class";

  /**
   * The device for {@code auto}, {@code simd} or {@code nd4j}.
   *
   * @throws KindredException for any other name
   */
  public static Device select(String name, Workload workload) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "simd" -> SIMD;
      case "nd4j" -> ND4J;
      case "auto" -> workload == Workload.DENSE || hasGpu() ? ND4J : SIMD;
      default ->
          throw new KindredException(
              "There is no back end named '" + name + "'; choose auto, simd or nd4j.");
    };
  }

  private static boolean hasGpu() {
    return Device.class.getResource(CUDA_BACKEND) != null && Nd4jBackend.runsOnGpu();
  }

  /** The name that {@link #select} takes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  Backend newBackend() {
    return this == SIMD ? new SimdBackend() : Nd4jBackend.create();
  }
}
