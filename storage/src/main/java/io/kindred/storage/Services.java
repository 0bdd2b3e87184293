package io.kindred.storage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds the implementations of an extension point, Kindred's own and those of other jars. */
public final class Services {
  private static final Map<Class<?>, List<?>> LOADED = new ConcurrentHashMap<>();

  private Services() {}

  /**
   * The providers of other jars, then Kindred's own. In this order of detection, a plugin's file is
   * not taken for the zip, JSON or table that it also is. The class path is searched once.
   *
   * @throws KindredException if a provider cannot be made
   */
  public static <T> List<T> pluginsBefore(Class<T> service, List<T> builtIn) {
    List<?> plugins = LOADED.get(service);
    if (plugins == null) {
      // Not computeIfAbsent: a provider's constructor may ask for another service.
      plugins = load(service);
      LOADED.put(service, plugins);
    }
    if (plugins.isEmpty()) {
      return builtIn;
    }
    return Stream.concat(plugins.stream().map(service::cast), builtIn.stream()).toList();
  }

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
