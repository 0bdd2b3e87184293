package io.kindred.embedders.tensor.nd4j;

import io.kindred.embedders.tensor.Backend;
import io.kindred.embedders.tensor.BackendProvider;
import io.kindred.storage.KindredException;
import java.util.Optional;

/** Offers {@link Nd4jBackend}, without touching ND4J until it is asked for. */
public final class Nd4jProvider implements BackendProvider {
  @Override
  public String name() {
    return "nd4j";
  }

  @Override
  public boolean loads() {
    return hasClass("org/nd4j/linalg/factory/Nd4j") && Nd4jBackend.loads();
  }

  @Override
  public Backend create() {
    if (!hasClass("org/nd4j/linalg/factory/Nd4j")) {
      throw new KindredException("ND4J is not on the class path; use --backend simd.");
    }
    return Nd4jBackend.create();
  }

  @Override
  public boolean supportsGpu() {
    return hasClass("org/nd4j/linalg/jcublas/JCublasBackend");
  }

  @Override
  public Optional<String> gpu() {
    return supportsGpu() && loads() && Nd4jBackend.runsOnGpu()
        ? Optional.of(Nd4jBackend.gpuName())
        : Optional.empty();
  }

  private static boolean hasClass(String path) {
    return Nd4jProvider.class.getResource("/" + path + ".class") != null;
  }
}
