package io.kindred.storage.graph.chem;

import java.io.IOException;

/** A query is well formed, but asks for what no search honours. */
final class UnsupportedFeature extends IOException {
  UnsupportedFeature(String feature, String advice) {
    super("a query with " + feature + " is not supported; " + advice);
  }

  static UnsupportedFeature positionVariation() {
    return new UnsupportedFeature("position variation", "search for each position by itself");
  }

  static UnsupportedFeature linkNodes() {
    return new UnsupportedFeature("link nodes", "search for each length by itself");
  }

  static UnsupportedFeature rGroups() {
    return new UnsupportedFeature("R-group logic", "use atom lists, or SMARTS with $(...)");
  }
}
