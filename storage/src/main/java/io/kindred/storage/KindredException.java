package io.kindred.storage;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A failure that the user can understand and act on. Its message is shown as it is. */
@PublicApi
public class KindredException extends RuntimeException {
  public KindredException(String message) {
    super(message);
  }

  public KindredException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
