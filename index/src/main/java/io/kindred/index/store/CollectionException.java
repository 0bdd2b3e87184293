package io.kindred.index.store;

import io.kindred.storage.KindredException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.IndexFormatTooOldException;
import org.apache.lucene.store.LockObtainFailedException;
import org.jspecify.annotations.Nullable;

/** A failure of a collection or its disk, rather than of what was asked of it. */
public final class CollectionException extends KindredException {
  /** What a caller may want to treat differently. */
  public enum Reason {
    /** Another process is writing. */
    BUSY,
    CLOSED,
    DISK_FULL,
    /** Its cluster, or a part of it, does not answer at present. */
    UNAVAILABLE,
    /** Damaged, forbidden, or of a later release. */
    UNUSABLE
  }

  private final Reason reason;

  CollectionException(Reason reason, Path folder, String problem, @Nullable Throwable cause) {
    this(reason, "the collection in " + folder + " " + problem, cause);
  }

  public CollectionException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  /** Puts a failure of the disk or the index into the user's words. */
  public static CollectionException of(Path folder, IOException e) {
    if (e instanceof LockObtainFailedException) {
      return new CollectionException(
          Reason.BUSY, folder, "is being written by another process; wait for that to finish", e);
    } else if (causes(e).anyMatch(WriteLock.ReplacedException.class::isInstance)) {
      String problem = "was moved or replaced during this write, which changed nothing; try again";
      return new CollectionException(Reason.BUSY, folder, problem, e);
    } else if (isDiskFull(e)) {
      String problem = "cannot be written, as the disk is full; free some space and try again";
      return new CollectionException(Reason.DISK_FULL, folder, problem, e);
    } else if (e instanceof CorruptIndexException
        || e instanceof IndexFormatTooOldException
        || e instanceof IndexFormatTooNewException
        || e instanceof EOFException
        || e instanceof NoSuchFileException) {
      return damaged(folder, e);
    }
    String cause = e instanceof AccessDeniedException ? "no permission for " : "";
    return new CollectionException(
        Reason.UNUSABLE, folder, "cannot be used: " + cause + e.getMessage(), e);
  }

  static CollectionException damaged(Path folder, Exception e) {
    // Lucene wraps some failures that name their file in one that names only the folder.
    Throwable fault = e instanceof CorruptIndexException && e.getCause() != null ? e.getCause() : e;
    String remedy = "kindred check names the files. Restore it from a backup, or index again";
    return new CollectionException(
        Reason.UNUSABLE, folder, "is damaged; " + remedy + " (" + fault.getMessage() + ")", e);
  }

  /** Java has no type for it, so this goes by the words of Unix and Windows. */
  public static boolean isDiskFull(Throwable failure) {
    return causes(failure)
        .filter(IOException.class::isInstance)
        .map(cause -> String.valueOf(cause.getMessage()))
        .anyMatch(
            message ->
                Stream.of("No space left", "not enough space", "quota exceeded")
                    .anyMatch(message::contains));
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }
}
