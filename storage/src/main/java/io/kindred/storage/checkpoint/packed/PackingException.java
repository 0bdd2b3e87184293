package io.kindred.storage.checkpoint.packed;

/** Says why one weight cannot be unpacked. The rest of its model is still read. */
public final class PackingException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public PackingException(String reason) {
    super(reason);
  }

  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new PackingException(otherwise);
    }
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
