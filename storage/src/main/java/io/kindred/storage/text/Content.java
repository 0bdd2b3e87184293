package io.kindred.storage.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where the bytes of a {@link Source} are kept. */
interface Content {
  /** The bytes as stored, from the start. */
  InputStream open() throws IOException;

  /** The number of bytes stored. */
  long size() throws IOException;

  /** What lies beside this content under the given file name. */
  default Optional<Content> sibling(String fileName) {
    return Optional.empty();
  }

  /** A file that can be read again. */
  record OnDisk(Path path) implements Content {
    @Override
    public InputStream open() throws IOException {
      return Files.newInputStream(path);
    }

    @Override
    public long size() throws IOException {
      return Files.size(path);
    }

    @Override
    public Optional<Content> sibling(String fileName) {
      Path other = path.resolveSibling(fileName);
      return Files.isRegularFile(other) ? Optional.of(new OnDisk(other)) : Optional.empty();
    }
  }

  /** An upload that waits in a file. Where that lies, and what lies beside it, means nothing. */
  record Spooled(Path file) implements Content {
    @Override
    public InputStream open() throws IOException {
      return Files.newInputStream(file);
    }

    @Override
    public long size() throws IOException {
      return Files.size(file);
    }
  }

  /** An upload. */
  record InMemory(byte[] bytes) implements Content {
    @Override
    public InputStream open() {
      return new ByteArrayInputStream(bytes);
    }

    @Override
    public long size() {
      return bytes.length;
    }
  }
}
