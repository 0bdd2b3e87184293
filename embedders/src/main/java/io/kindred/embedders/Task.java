package io.kindred.embedders;

/**
 * What an encoder is trained for.
 *
 * @param costs for {@link Kind#EDIT}, the edit costs as {@code --costs} spells them; else empty
 */
public record Task(Kind kind, String costs) {
  public static final Task CONTAINS = new Task(Kind.CONTAINS, "");
  public static final Task PREDICT = new Task(Kind.PREDICT, "");

  /** The values of {@code --task}. */
  public enum Kind {
    CONTAINS,
    EDIT,
    PREDICT
  }
}
