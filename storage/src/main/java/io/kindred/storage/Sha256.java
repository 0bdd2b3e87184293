package io.kindred.storage;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The digest that names encoders, data and checkpoints. */
public final class Sha256 {
  private Sha256() {}

  /** A new digest, which is not thread-safe. */
  public static MessageDigest start() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has SHA-256", e);
    }
  }
}
