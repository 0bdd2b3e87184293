package io.kindred.server;

import io.javalin.http.HttpStatus;
import io.kindred.storage.KindredException;

/** A refusal with its HTTP status. The message becomes the problem document's {@code detail}. */
final class Problem extends KindredException {
  final HttpStatus status;

  Problem(HttpStatus status, String detail) {
    super(detail);
    this.status = status;
  }
}
