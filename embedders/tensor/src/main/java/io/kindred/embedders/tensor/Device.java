package io.kindred.embedders.tensor;

import io.kindred.embedders.tensor.simd.SimdBackend;
import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import io.kindred.storage.Services;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where tensors live: the values of {@code --backend}. ND4J loads only once it is used. */
@PublicApi(Tier.ADVANCED)
public enum Device {
  /** Java arrays and the Vector API. Far the faster on small tensors. */
  SIMD,
  /** ND4J arrays, on a GPU if ND4J's CUDA back end is installed. */
  ND4J,
  /** The back end of the one {@link BackendProvider} that another jar may add. */
  PLUGIN;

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
      case "nd4j" -> ND4J;
      case "gpu" -> requireGpu();
      case "auto" -> hasGpu() || (workload == Workload.DENSE && nd4jLoads()) ? ND4J : SIMD;
      default -> plugin(name);
    };
  }

  private static Device plugin(String name) {
    Optional<String> offered = PLUGIN.provider().map(BackendProvider::name);
    if (offered.filter(name::equalsIgnoreCase).isEmpty()) {
      throw new KindredException(
          "There is no back end named '%s'; choose auto, simd, %snd4j or gpu."
              .formatted(name, offered.map(plugin -> plugin + ", ").orElse("")));
    }
    return PLUGIN;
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
    return ND4J.provider().filter(BackendProvider::loads).isPresent();
  }

  private static boolean hasCuda() {
    return ND4J.provider().filter(BackendProvider::supportsGpu).isPresent();
  }

  private static Optional<String> gpu() {
    return ND4J.provider().flatMap(BackendProvider::gpu);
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
    return this == PLUGIN ? provider().map(BackendProvider::name).orElse(own) : own;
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

  private Optional<BackendProvider> provider() {
    List<BackendProvider> known = providers;
    if (known == null) {
      providers = known = Services.load(BackendProvider.class);
    }
    List<BackendProvider> matching =
        known.stream().filter(each -> each.name().equals("nd4j") == (this == ND4J)).toList();
    if (matching.size() > 1) {
      throw new KindredException(
          "Only one back end can be added, but the class path has "
              + matching.stream().map(each -> each.getClass().getName()).toList());
    }
    return matching.stream().findFirst();
  }
}
