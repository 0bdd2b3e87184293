package io.kindred.embedders;

import io.kindred.storage.PublicApi;
import io.kindred.storage.PublicApi.Tier;
import java.util.Locale;

/**
 * What an encoder is trained for.
 *
 * @param costs for {@link Kind#EDIT}, the edit costs as {@code --costs} spells them; else empty
 */
@PublicApi(Tier.ADVANCED)
public record Task(Kind kind, String costs) {
  public static final Task CONTAINS = new Task(Kind.CONTAINS, "");
  public static final Task PREDICT = new Task(Kind.PREDICT, "");

  public static final Task SIMILAR = new Task(Kind.SIMILAR, "");
  public static final Task RELEVANCE = new Task(Kind.RELEVANCE, "");

  /** The values of {@code --task}. */
  public enum Kind {
    CONTAINS,
    EDIT,
    PREDICT,
    /** A user's own judgements, which the mode {@code similar} then follows. */
    RELEVANCE,
    /** What is alike, learned without labels. */
    SIMILAR
  }

  /** Such as {@code contains}; for edit distance, followed by the costs. */
  @Override
  public String toString() {
    return (kind.name().toLowerCase(Locale.ROOT) + " " + costs).strip();
  }
}
