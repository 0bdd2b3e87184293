package io.kindred.index;

import io.kindred.storage.InputException;
import io.kindred.storage.PublicApi;
import java.time.Duration;
import java.util.List;

/**
 * What an indexing run did.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface IndexSummary {
  /** Items under an id that is new to the collection. */
  long added();

  /** Items that took the place of an earlier one. */
  long replaced();

  /** Items that a sync deleted, as their records are gone. */
  long deleted();

  /** Files that a sync left unread. */
  long unchanged();

  /** Records or files that could not be read. */
  long rejected();

  /** Identical repeats within the run, stored once. */
  long repeats();

  /** Records stored as {@code id#2}, because the run had a different record of their id. */
  long renamed();

  /** Files in a folder that are not of the collection's kind. */
  long passedOver();

  /** The items in the collection afterwards. */
  long items();

  /** The place and cause of the first thousand rejections. */
  List<InputException> errors();

  /** The first thousand remarks: what was guessed, renamed or left out. */
  List<String> warnings();

  Duration took();
}
