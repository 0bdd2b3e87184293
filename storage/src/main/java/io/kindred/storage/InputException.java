package io.kindred.storage;

import org.jspecify.annotations.Nullable;

/** Input that cannot be used. The message reads {@code place: cause}. */
@PublicApi
public final class InputException extends KindredException {
  private final String place;
  private final String reason;

  public InputException(String place, String reason) {
    this(place, reason, null);
  }

  public InputException(String place, String reason, @Nullable Throwable cause) {
    super(place + ": " + reason, cause);
    this.place = place;
    this.reason = reason;
  }

  /** The file and the place in it, such as {@code drugs.smi:12}. */
  public String place() {
    return place;
  }

  /** What is wrong there. */
  public String reason() {
    return reason;
  }
}
