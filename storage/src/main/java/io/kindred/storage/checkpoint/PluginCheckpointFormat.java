package io.kindred.storage.checkpoint;

import io.kindred.storage.InputException;
import io.kindred.storage.Services;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a plugin's reader a format, so that what formats share need not be promised API. */
record PluginCheckpointFormat(CheckpointReader reader) implements CheckpointFormat {
  private static final int HEAD_BYTES = 1 << 12;

  private static volatile @Nullable List<CheckpointFormat> all;

  /** The formats of the plugins on the class path, which is searched once. */
  static List<CheckpointFormat> all() {
    List<CheckpointFormat> known = all;
    if (known == null) {
      all =
          known =
              Services.load(CheckpointReader.class).stream()
                  .<CheckpointFormat>map(PluginCheckpointFormat::new)
                  .toList();
    }
    return known;
  }

  @Override
  public boolean recognises(Bytes content) {
    return reader.accepts(
        content.slice(0, Math.min(HEAD_BYTES, content.length()), "the head").toArray());
  }

  @Override
  public Checkpoint read(Path file, Bytes content) {
    try {
      return reader.read(file);
    } catch (IOException e) {
      throw new InputException(content.place(), "cannot be read: " + e.getMessage(), e);
    }
  }
}
