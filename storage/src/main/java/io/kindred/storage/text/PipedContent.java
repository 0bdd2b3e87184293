package io.kindred.storage.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Bytes that can be read only once, kept at first use: in memory, or on disk if they are many. */
final class PipedContent implements Content {
  private static final int IN_MEMORY_BYTES = 1 << 20;

  /** Opens the pipe. */
  interface Pipe {
    InputStream open() throws IOException;
  }

  private final Pipe pipe;
  private @Nullable Content kept;

  PipedContent(Pipe pipe) {
    this.pipe = pipe;
  }

  @Override
  public InputStream open() throws IOException {
    return kept().open();
  }

  @Override
  public long size() throws IOException {
    return kept().size();
  }

  private synchronized Content kept() throws IOException {
    if (kept == null) {
      try (InputStream in = pipe.open()) {
        byte[] start = in.readNBytes(IN_MEMORY_BYTES);
        kept = start.length < IN_MEMORY_BYTES ? new InMemory(start) : spill(start, in);
      }
    }
    return kept;
  }

  private static Content spill(byte[] start, InputStream rest) throws IOException {
    Path file = Files.createTempFile("kindred-input", null);
    file.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(file)) {
      out.write(start);
      rest.transferTo(out);
    }
    return new OnDisk(file);
  }
}
