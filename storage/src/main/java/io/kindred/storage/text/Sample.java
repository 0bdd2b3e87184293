package io.kindred.storage.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The start of a source, from which its format is recognised. */
public final class Sample {
  private static final int BYTES = 1 << 16;
  private static final int MOST_LINES = 50;

  private final Source source;
  private final ReadOptions options;
  private final byte[] head;
  private final String text;
  private final List<String> lines;

  private Sample(Source source, ReadOptions options, byte[] head) {
    this.source = source;
    this.options = options;
    this.head = head;
    this.text = decode(head, options);
    this.lines = contentLines(text, MOST_LINES);
  }

  /** Reads at most 64 KiB. */
  public static Sample of(Source source, ReadOptions options) {
    byte[] head = new byte[BYTES];
    int length = 0;
    try (InputStream in = source.open()) {
      for (int count = 0; count >= 0 && length < BYTES; ) {
        count = in.read(head, length, Math.min(BYTES - length, 1 << 14));
        length += Math.max(count, 0);
      }
    } catch (IOException e) {
      // Damage further on is reported by whoever reads that far.
      if (length == 0) {
        throw source.failure(e);
      }
    }
    return new Sample(source, options, Arrays.copyOf(head, length));
  }

  private static String decode(byte[] head, ReadOptions options) {
    Charset declared = Encodings.declared(head, options.charset());
    String text = new String(head, declared == null ? UTF_8 : declared);
    if (text.indexOf(0) >= 0) {
      return "";
    }
    String oneEnding = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    return oneEnding.replace("\uFEFF", "").replace("\u001A", "");
  }

  private static List<String> contentLines(String text, int most) {
    List<String> lines = new ArrayList<>();
    for (int start = 0; start < text.length() && lines.size() < most; ) {
      int end = text.indexOf('\n', start);
      end = end < 0 ? text.length() : end;
      String line = Words.clean(text.substring(start, end));
      if (!line.isEmpty() && !Words.isComment(line)) {
        lines.add(line);
      }
      start = end + 1;
    }
    return List.copyOf(lines);
  }

  public Source source() {
    return source;
  }

  public ReadOptions options() {
    return options;
  }

  /** A copy of the first bytes, after any gzip is unpacked. */
  public byte[] head() {
    return head.clone();
  }

  /** The text, with {@code \n} for line ends; empty if the content is binary. */
  public String text() {
    return text;
  }

  /** The first lines that are neither blank nor comments, cleaned. The last may be cut short. */
  public List<String> lines() {
    return lines;
  }

  /** As {@link #lines}, but all that the sample holds in full. */
  public List<String> wholeLines() {
    return contentLines(isWhole() ? text : text.substring(0, text.lastIndexOf('\n') + 1), BYTES);
  }

  /** Whether the sample is all of the file. */
  public boolean isWhole() {
    return head.length < BYTES;
  }

  /** The first of {@link #lines}, or the empty string. */
  public String firstLine() {
    return lines.isEmpty() ? "" : lines.get(0);
  }

  /** Whether the bytes start with these, given as ISO 8859-1 characters. */
  public boolean hasMagic(String magic) {
    byte[] bytes = magic.getBytes(StandardCharsets.ISO_8859_1);
    return head.length >= bytes.length
        && Arrays.equals(head, 0, bytes.length, bytes, 0, bytes.length);
  }

  public boolean isZip() {
    return hasMagic("PK\3\4");
  }

  /** Whether the name has one of these lower-case extensions, before any {@code .gz}. */
  public boolean hasExtension(String... extensions) {
    String name = source.fileName().toLowerCase(Locale.ROOT);
    for (String extension : extensions) {
      if (name.endsWith("." + extension) || name.endsWith("." + extension + ".gz")) {
        return true;
      }
    }
    return false;
  }
}
