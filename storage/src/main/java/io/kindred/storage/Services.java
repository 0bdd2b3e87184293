package io.kindred.storage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds the implementations of an extension point, Kindred's own and those of other jars. */
public final class Services {
  private Services() {}

  /**
   * Every provider that a {@code META-INF/services} file lists: Kindred's first, each jar's in the
   * order of its file.
   *
   * @throws KindredException if a provider cannot be made
   */
  public static <T> List<T> load(Class<T> service) {
    List<T> providers = new ArrayList<>();
    try {
      // Not the thread's loader: inside OpenSearch and Spark that one may not see Kindred's jars.
      ServiceLoader.load(service, service.getClassLoader()).forEach(providers::add);
    } catch (ServiceConfigurationError e) {
      throw new KindredException("a plugin cannot be loaded: " + e.getMessage(), e);
    }
    providers.sort(Comparator.comparing(provider -> !isBuiltIn(provider)));
    return List.copyOf(providers);
  }

  /** Whether a provider is Kindred's own. */
  public static boolean isBuiltIn(Object provider) {
    return provider.getClass().getName().startsWith("io.kindred.");
  }
}
