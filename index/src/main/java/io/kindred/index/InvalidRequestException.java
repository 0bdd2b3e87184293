package io.kindred.index;

import io.kindred.storage.KindredException;
import io.kindred.storage.PublicApi;

/** A request that is wrong in itself or for its collection. The message says how to mend it. */
@PublicApi
public final class InvalidRequestException extends KindredException {
  public InvalidRequestException(String message) {
    super(message);
  }
}
