package io.kindred.storage.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A zip file whose entries are {@link Source}s, valid until it is closed. */
public final class Archive implements AutoCloseable {
  private final Source source;
  private final ZipFile zip;

  private Archive(Source source, ZipFile zip) {
    this.source = source;
    this.zip = zip;
  }

  /**
   * Reads the table of contents.
   *
   * @throws InputException if that is damaged
   */
  public static Archive open(Source source) {
    try {
      Optional<Path> path = source.path();
      boolean inPlace = path.isPresent() && !source.fileName().endsWith(".gz");
      return new Archive(source, inPlace ? openZip(path.get(), ZipFile.OPEN_READ) : copy(source));
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  /** The table of contents is at the end, and the JDK seeks it only in a file. */
  private static ZipFile copy(Source source) throws IOException {
    Path copy = Files.createTempFile("kindred-archive", ".zip");
    try (InputStream in = source.open();
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    } catch (IOException e) {
      Files.delete(copy);
      throw e;
    }
    try {
      return openZip(copy, ZipFile.OPEN_READ | ZipFile.OPEN_DELETE);
    } catch (IOException e) {
      Files.deleteIfExists(copy);
      throw e;
    }
  }

  private static ZipFile openZip(Path path, int mode) throws IOException {
    Charset names = UTF_8;
    try {
      new ZipFile(path.toFile(), names).close();
    } catch (ZipException e) {
      // Windows writes names in the code page of DOS. Any other fault shows again below.
      names = Charset.forName("IBM437");
    }
    return new ZipFile(path.toFile(), mode, names);
  }

  /** The paths of the files inside, sorted. */
  public List<String> names() {
    try {
      return zip.stream().filter(e -> !e.isDirectory()).map(ZipEntry::getName).sorted().toList();
    } catch (IllegalArgumentException e) {
      throw source.failure(new ZipException("a name in the table of contents is malformed"));
    }
  }

  /** Refuses an archive whose entries together outgrow it more than real data ever does. */
  public void checkExpansion() {
    double total = zip.stream().mapToDouble(ZipEntry::getSize).sum();
    if (total > ExpandingStream.allowance(source.size())) {
      throw source.failure(ExpandingStream.refusal());
    }
  }

  /** The file with that path. */
  public Optional<Source> entry(String name) {
    return content(name)
        .map(
            found ->
                new Source(source.name() + "/" + name, source.shortName() + "/" + name, found));
  }

  private Optional<Content> content(String name) {
    return Optional.ofNullable(zip.getEntry(name)).map(Entry::new);
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  private final class Entry implements Content {
    private final ZipEntry entry;

    Entry(ZipEntry entry) {
      this.entry = entry;
    }

    @Override
    public InputStream open() throws IOException {
      // ZipFile verifies neither the checksum nor the size that it reports.
      CRC32 checksum = new CRC32();
      InputStream in = new ExpandingStream(zip.getInputStream(entry), size());
      return new CheckedInputStream(in, checksum) {
        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
          int count = super.read(buffer, offset, length);
          if (count < 0 && checksum.getValue() != entry.getCrc()) {
            throw new ZipException("wrong checksum");
          }
          return count;
        }
      };
    }

    @Override
    public long size() {
      return Math.min(entry.getCompressedSize(), source.size());
    }

    @Override
    public Optional<Content> sibling(String fileName) {
      String name = entry.getName();
      return content(name.substring(0, name.lastIndexOf('/') + 1) + fileName);
    }
  }
}
