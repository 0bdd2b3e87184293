package io.kindred.storage.text;

import io.kindred.storage.InputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A named input that can be opened any number of times. Gzip is undone, whatever the name. */
public final class Source {
  private static final int BUFFER_BYTES = 1 << 14;
  private static final Source STANDARD_INPUT =
      new Source("stdin", "stdin", new PipedContent(() -> System.in));

  private final String name;
  private final String shortName;
  private final Content content;

  Source(String name, String shortName, Content content) {
    this.name = name;
    this.shortName = shortName;
    this.content = content;
  }

  /** A file, or a named pipe. */
  public static Source of(Path path) {
    boolean pipe = !Files.isRegularFile(path) && Files.exists(path) && !Files.isDirectory(path);
    return new Source(
        path.toString(),
        String.valueOf(path.getFileName()),
        pipe ? new PipedContent(() -> Files.newInputStream(path)) : new Content.OnDisk(path));
  }

  /** Bytes in memory, which the caller must not change afterwards. */
  public static Source of(String name, byte[] content) {
    return new Source(name, name, new Content.InMemory(content));
  }

  /** A file's bytes under another name, with no {@link #path} and no {@link #sibling}s. */
  public static Source spooled(String name, Path file) {
    return new Source(name, name, new Content.Spooled(file));
  }

  /** Standard input, read to its end at first use. */
  public static Source standardInput() {
    return STANDARD_INPUT;
  }

  /** The name in messages: the path as the user gave it. */
  public String name() {
    return name;
  }

  /** The name in ids: the file's name, or its path below the folder it was found in. */
  public String shortName() {
    return shortName;
  }

  public Source withShortName(String relativeName) {
    return new Source(name, relativeName, content);
  }

  /** The last part of the name. */
  public String fileName() {
    return shortName.substring(shortName.lastIndexOf('/') + 1);
  }

  /** The file, unless the bytes come from an upload, a pipe or an archive. */
  public Optional<Path> path() {
    return content instanceof Content.OnDisk file ? Optional.of(file.path()) : Optional.empty();
  }

  /** The number of bytes as stored, before decompression. */
  public long size() {
    try {
      return content.size();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The file of that name in the same folder, on disk or in an archive. */
  public Optional<Source> sibling(String otherName) {
    int cut = fileName().length();
    return content
        .sibling(otherName)
        .map(
            other ->
                new Source(
                    name.substring(0, Math.max(0, name.length() - cut)) + otherName,
                    shortName.substring(0, shortName.length() - cut) + otherName,
                    other));
  }

  /** Opens the content from its start. The caller closes the stream. */
  public InputStream open() throws IOException {
    InputStream in = new BufferedInputStream(content.open(), BUFFER_BYTES);
    try {
      // Twice, because browsers and servers sometimes compress a .gz file again.
      for (int layer = 0; layer < 2 && isGzip(in); layer++) {
        InputStream expanded = new GZIPInputStream(alwaysAvailable(in), BUFFER_BYTES);
        in = new BufferedInputStream(new ExpandingStream(expanded, content.size()), BUFFER_BYTES);
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Puts what {@link #open} gives into a new file, which the caller must not change. */
  public void copyTo(Path file) throws IOException {
    if (content instanceof Content.Spooled spooled && !isCompressed()) {
      try {
        Files.createLink(file, spooled.file());
        return;
      } catch (IOException | UnsupportedOperationException noLinks) {
        // A link only saves copying an upload of gigabytes.
      }
    }
    try (InputStream in = open()) {
      Files.copy(in, file);
    }
  }

  private boolean isCompressed() throws IOException {
    try (InputStream in = new BufferedInputStream(content.open())) {
      return isGzip(in);
    }
  }

  private static boolean isGzip(InputStream in) throws IOException {
    in.mark(3);
    boolean gzip = in.read() == 0x1f && in.read() == 0x8b && in.read() == 8;
    in.reset();
    return gzip;
  }

  /** The JDK looks for a further gzip member only while bytes are reported as available. */
  private static InputStream alwaysAvailable(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int available() {
        return 1;
      }
    };
  }

  /** Puts a failure to read this source into the user's words. */
  public InputException failure(IOException e) {
    String reason;
    if (e instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      reason = "no permission to read it";
    } else if (e instanceof EOFException) {
      reason = "the compressed data ends early; the file is truncated";
    } else if (e instanceof ZipException) {
      reason = "the compressed data is damaged (" + e.getMessage() + ")";
    } else {
      reason = "cannot be read: " + e.getMessage();
    }
    return new InputException(name, reason, e);
  }

  @Override
  public String toString() {
    return name;
  }
}
