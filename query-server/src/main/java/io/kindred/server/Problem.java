package io.kindred.server;

import io.javalin.http.HttpStatus;
import io.kindred.storage.KindredException;

/** A refusal with its HTTP status. The message becomes the problem document's {@code detail}. */
public final class Problem extends KindredException {
  final HttpStatus status;

  public Problem(HttpStatus status, String detail) {
    super(detail);
    this.status = status;
  }
}
