package io.kindred.storage.checkpoint;

import io.kindred.storage.Sha256;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;

/** The files that an open checkpoint was read from. Their bytes vouch for what was not read. */
public final class ModelFiles implements Closeable {
  private final Path first;
  private final Closeable resources;

  ModelFiles(Path first, Closeable resources) {
    this.first = first;
    this.resources = resources;
  }

  /** A digest of the files' bytes, whatever their names; nothing for a model made in memory. */
  public static OptionalLong digest(Checkpoint checkpoint) {
    return checkpoint.resources() instanceof ModelFiles files
        ? OptionalLong.of(digest(files.first, new HashSet<>()))
        : OptionalLong.empty();
  }

  private static long digest(Path file, Set<Path> seen) {
    if (!seen.add(file.normalize())) {
      return 0;
    }
    Bytes content = Bytes.of(file);
    MessageDigest sha = Sha256.start();
    for (long at = 0; at < content.length(); at += Bytes.MAX_WINDOW) {
      sha.update(content.window(at, (int) Math.min(Bytes.MAX_WINDOW, content.length() - at)));
    }
    return ByteBuffer.wrap(sha.digest()).getLong()
        + CheckpointFiles.parts(file).stream().mapToLong(part -> digest(part, seen)).sum();
  }

  @Override
  public void close() throws IOException {
    resources.close();
  }
}
