package io.kindred.server;

/** Routes that belong together. */
public interface RouteGroup {
  void addTo(Routes routes);
}
