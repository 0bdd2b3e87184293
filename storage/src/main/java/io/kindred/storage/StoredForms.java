package io.kindred.storage;

import java.util.function.Supplier;

/**
 * The door for Kindred's own binary forms when they come from outside: in a dump, an encoder file
 * or a message. A checksum proves nothing there, as anyone can compute one. Decoders are written
 * for speed and simply fail on bytes that Kindred did not write; they must only never allocate or
 * loop beyond what the bytes can hold.
 */
public final class StoredForms {
  private StoredForms() {}

  /**
   * Runs a decoder.
   *
   * @param fault what to say if it fails, such as {@code this item is damaged}
   * @throws InputException at this place, however it fails
   */
  public static <T> T decode(String place, String fault, Supplier<T> decoder) {
    try {
      return decoder.get();
    } catch (KindredException | IllegalArgumentException explained) {
      if (explained instanceof InputException named && named.place().startsWith(place)) {
        throw named;
      }
      String cause = explained.getMessage() == null ? "" : ": " + explained.getMessage();
      throw new InputException(place, fault + cause, explained);
    } catch (RuntimeException | StackOverflowError slip) {
      throw new InputException(place, fault + ": its parts do not fit together", slip);
    }
  }
}
