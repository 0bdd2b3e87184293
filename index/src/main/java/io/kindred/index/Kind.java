package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.util.Locale;

/** What a collection holds. */
@PublicApi
public enum Kind {
  GRAPHS,
  MODELS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
