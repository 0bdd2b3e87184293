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
   * The device for {@code auto}, {@code simd}, {@code nd4j} or {@code gpu}. Where ND4J's native
   * library is for another platform, {@code auto} does without it.
   *
   * @throws KindredException for any other name, and for a GPU that is absent
   */
  public static Device select(String name, Workload workload) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "simd" -> SIMD;
      case "nd4j" -> ND4J;
      case "gpu" -> requireGpu();
      case "auto" -> hasGpu() || (workload == Workload.DENSE && Nd4jBackend.loads()) ? ND4J : SIMD;
      default ->
          throw new KindredException(
              "There is no back end named '" + name + "'; choose auto, simd, nd4j or gpu.");
    };
  }

  private static Device requireGpu() {
    if (!hasGpu()) {
      throw new KindredException(
          hasCuda()
              ? "CUDA found no GPU; check the driver and CUDA 11.6 with nvidia-smi, or use --backend auto."
              : "This build has no GPU support; build it with mvn -Pcuda package, or use --backend auto.");
    }
    return ND4J;
  }

  private static boolean hasCuda() {
    return Device.class.getResource(CUDA_BACKEND) != null;
  }

  /** Loads ND4J only in a build with CUDA. */
  public static boolean hasGpu() {
    return hasCuda() && Nd4jBackend.loads() && Nd4jBackend.runsOnGpu();
  }

  /** The hardware on which {@code auto} trains and embeds. */
  public static String describeHardware() {
    if (hasGpu()) {
      return "GPU: " + Nd4jBackend.gpuName();
    }
    return "CPU: %d processors, %s%s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.arch"),
            hasCuda() ? "; CUDA found no GPU" : "");
  }

  /** The name that {@link #select} takes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  Backend newBackend() {
    return this == SIMD ? new SimdBackend() : Nd4jBackend.create();
  }
}
