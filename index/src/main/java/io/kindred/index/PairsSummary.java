package io.kindred.index;

import io.kindred.storage.PublicApi;
import java.time.Duration;
import java.util.List;

/**
 * What a search for pairs found, besides the pairs.
 *
 * <p>Only Kindred implements this interface, and later releases may add methods.
 */
@PublicApi
public interface PairsSummary {
  long pairs();

  /** The groups of ids that chains of pairs connect: the largest first, and each in order. */
  List<List<String>> clusters();

  /** The items, up to a thousand, whose search failed or ran out of time. They may lack pairs. */
  List<String> undecided();

  List<String> warnings();

  Duration took();
}
