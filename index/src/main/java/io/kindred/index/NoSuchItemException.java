package io.kindred.index;

import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;

/** A query named an id that the collection does not have. */
@PublicApi
public final class NoSuchItemException extends KindredException {
  public NoSuchItemException(String id) {
    super("the collection has no item '" + id + "'");
  }
}
