package io.kindred.storage.checkpoint.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Walks a tar archive, gzipped or not, front to back. Entry names are only ever keys, never paths.
 */
public final class TarArchive implements AutoCloseable {
  private static final int BLOCK = 512;
  private static final int MAX_DEFLATE_RATIO = 1032;
  private static final int MAX_LONG_HEADER = 1 << 16;
  private static final Pattern EXTENDED = Pattern.compile("(?m)^\\d+ (path|size)=(.*)$");

  private final Bytes file;
  private final ByteReader stored;
  private final InputStream in;
  private final Scratch scratch;
  private String name = "";
  private long left;
  private long padding;
  private long position;

  public TarArchive(Bytes file) throws IOException {
    this.file = file;
    this.stored = file.cursor();
    this.in = isGzip(file) ? new GZIPInputStream(stored, 1 << 16) : stored;
    this.scratch = new Scratch(file.place());
  }

  /** Whether the content may be a tar archive. */
  public static boolean mayBe(Bytes file) {
    return isGzip(file) || file.head(262).startsWith("ustar", 257);
  }

  private static boolean isGzip(Bytes file) {
    return file.head(3).equals("\u001f\u008b\b");
  }

  /** The name of the next regular file; nothing at the end. */
  public Optional<String> next() throws IOException {
    Map<String, String> extended = new HashMap<>();
    while (true) {
      in.skipNBytes(left + padding);
      String header = new String(in.readNBytes(BLOCK), ISO_8859_1);
      if (header.length() < BLOCK) {
        throw new EOFException();
      } else if (header.charAt(0) == 0) {
        return Optional.empty();
      } else if (!header.startsWith("ustar", 257)) {
        throw file.error("damaged: no tar header is at byte " + position);
      }
      name = extended.getOrDefault("path", untilNul(header.substring(0, 100)));
      left = size(header.substring(124, 136), extended.get("size"));
      padding = Math.floorMod(-left, BLOCK);
      position += BLOCK + left + padding;
      char type = header.charAt(156);
      if (type == '0' || type == 0) {
        return Optional.of(name);
      }
      extended.clear();
      if ((type == 'x' || type == 'L') && left <= MAX_LONG_HEADER) {
        String text = new String(in.readNBytes((int) left), UTF_8);
        left = 0;
        if (type == 'L') {
          extended.put("path", untilNul(text));
        }
        EXTENDED
            .matcher(text)
            .results()
            .forEach(field -> extended.put(field.group(1), field.group(2)));
      }
    }
  }

  /** Where the entry after the current one starts. */
  public long position() {
    return position;
  }

  /** The current entry's content, which can be had once. */
  public Bytes read() {
    long size = left;
    left = 0;
    if (!isGzip(file)) {
      return stored.take(size, "entry '" + name + "'");
    }
    if (size / MAX_DEFLATE_RATIO > file.length()) {
      throw file.error("truncated: entry '" + name + "' claims more than the file holds");
    }
    return scratch.store(size, out -> copy(size, out));
  }

  private void copy(long size, OutputStream out) throws IOException {
    byte[] buffer = new byte[1 << 16];
    try {
      for (long done = 0; done < size; done += buffer.length) {
        int count = (int) Math.min(buffer.length, size - done);
        if (in.readNBytes(buffer, 0, count) < count) {
          throw new EOFException();
        }
        out.write(buffer, 0, count);
      }
    } catch (EOFException e) {
      throw new InputException(file.place(), "truncated: it ends within entry '" + name + "'", e);
    }
  }

  /** Reads on to the end, where gzip checks all that it has unpacked. */
  public void verify() throws IOException {
    in.readNBytes(1 << 20);
  }

  /** A size is octal; from 8 GB on it is binary, or in an extended header. */
  private long size(String field, @Nullable String extended) {
    if (field.charAt(0) == 0x80) {
      return field.chars().skip(6).asLongStream().reduce(0, (high, low) -> high << 8 | low);
    }
    String digits = extended != null ? extended : untilNul(field).strip();
    if (!digits.matches(extended != null ? "\\d{1,15}" : "[0-7]+")) {
      throw file.error("damaged: entry '" + name + "' has no valid size");
    }
    return Long.parseLong(digits, extended != null ? 10 : 8);
  }

  private static String untilNul(String field) {
    return field.indexOf(0) < 0 ? field : field.substring(0, field.indexOf(0));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
