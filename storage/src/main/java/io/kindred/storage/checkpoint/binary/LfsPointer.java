package io.kindred.storage.checkpoint.binary;

/** The few lines of text that Git LFS leaves in place of a file that was not downloaded. */
public final class LfsPointer {
  private LfsPointer() {}

  public static boolean matches(Bytes content) {
    return content.head(64).startsWith("version https://git-lfs.");
  }

  /** The content, unless it is such a pointer. */
  public static Bytes refuse(Bytes content) {
    if (matches(content)) {
      throw content.error("a Git LFS pointer, not the file itself; run 'git lfs pull' to get it");
    }
    return content;
  }
}
