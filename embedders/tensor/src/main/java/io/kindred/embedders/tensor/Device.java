package io.kindred.embedders.tensor;

import io.kindred.embedders.tensor.simd.SimdBackend;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.Services;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where tensors live: the values of {@code --backend}. ND4J loads only once it is used. */
@PublicApi(Tier.ADVANCED)
public enum Device {
  /** Java arrays and the Vector API. Far the faster on small tensors. */
  SIMD,
  /**
   * ND4J arrays, on a GPU if ND4J's CUDA back end is installed. The {@link BackendProvider} of
   * another jar takes ND4J's place here.
   */
  ND4J;

  /** The kind of work, which decides what {@code auto} means. */
  public enum Workload {
    SMALL_GRAPHS,
    DENSE
  }

  private static volatile @Nullable List<BackendProvider> providers;

  /**
   * The device for {@code auto}, {@code simd}, {@code nd4j}, {@code gpu} or a plugin's name. Where
   * ND4J is left out, or its native library is for another platform, {@code auto} does without it.
   *
   * @throws KindredException for any other name, and for a GPU that is absent
   */
  public static Device select(String name, Workload workload) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "simd" -> SIMD;
      case "gpu" -> requireGpu();
      case "auto" -> hasGpu() || (workload == Workload.DENSE && nd4jLoads()) ? ND4J : SIMD;
      default -> provided(name);
    };
  }

  private static Device provided(String name) {
    if (!name.equalsIgnoreCase(ND4J.label())) {
      throw new KindredException(
          "There is no back end named '%s'; choose auto, simd, %s or gpu."
              .formatted(name, ND4J.label()));
    }
    return ND4J;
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

  private static boolean nd4jLoads() {
    return provider().filter(BackendProvider::loads).isPresent();
  }

  private static boolean hasCuda() {
    return provider().filter(BackendProvider::supportsGpu).isPresent();
  }

  private static Optional<String> gpu() {
    return provider().flatMap(BackendProvider::gpu);
  }

  /** Loads ND4J only in a build with CUDA. */
  public static boolean hasGpu() {
    return gpu().isPresent();
  }

  /** The hardware on which {@code auto} trains and embeds. */
  public static String describeHardware() {
    if (hasGpu()) {
      return "GPU: " + gpu().orElseThrow();
    }
    return "CPU: %d processors, %s%s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.arch"),
            hasCuda() ? "; CUDA found no GPU" : "");
  }

  /** The name that {@link #select} takes. */
  public String label() {
    String own = name().toLowerCase(Locale.ROOT);
    return this == ND4J ? provider().map(BackendProvider::name).orElse(own) : own;
  }

  Backend newBackend() {
    if (this == SIMD) {
      return new SimdBackend();
    }
    return provider()
        .orElseThrow(
            () ->
                new KindredException(
                    "The back end " + label() + " is not on the class path; use --backend simd."))
        .create();
  }

  private static Optional<BackendProvider> provider() {
    List<BackendProvider> known = providers;
    if (known == null) {
      providers = known = Services.load(BackendProvider.class);
    }
    List<BackendProvider> added = known.stream().filter(each -> !Services.isBuiltIn(each)).toList();
    if (added.size() > 1) {
      throw new KindredException(
          "Only one back end can be added, but the class path has "
              + added.stream().map(each -> each.getClass().getName()).toList());
    }
    return Stream.concat(added.stream(), known.stream()).findFirst();
  }
}
