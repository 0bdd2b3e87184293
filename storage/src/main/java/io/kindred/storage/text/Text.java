package io.kindred.storage.text;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * The characters of a source, however it was saved: decoded, without byte-order marks, and with
 * every line end as {@code \n}. It counts lines, and refuses a record that outgrows {@link Limits}.
 * Every failure is an {@link InputException}. Not thread-safe.
 */
public final class Text extends Reader {
  /** What {@link #peek} and {@link #read()} return after the last character. */
  public static final int END = -1;

  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final char DOS_END_OF_FILE = 0x1A;

  private final Source source;
  private final Decoder decoder;
  private final char[] buffer = new char[1 << 13];
  private int position;
  private int limit;
  private long line = 1;
  private boolean lineJustEnded;
  private long recordCharacters;
  private long recordParts;
  private long uncounted;
  private int pendingReturns;
  private @Nullable Boolean returnsAreDoubled;

  private Text(Source source, Decoder decoder) {
    this.source = source;
    this.decoder = decoder;
  }

  /** Opens a source. A guess at its encoding goes into the notes. */
  public static Text open(Source source, ReadOptions options, Notes notes) {
    try {
      InputStream in = source.open();
      try {
        return new Text(source, new Decoder(in, options.charset(), notes));
      } catch (IOException | RuntimeException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  /** The next character, which stays unread, or {@link #END}. */
  public int peek() {
    return position < limit || fill() ? buffer[position] : END;
  }

  @Override
  public int read() {
    int c = peek();
    if (c != END) {
      position++;
      line += lineJustEnded ? 1 : 0;
      lineJustEnded = c == '\n';
    }
    return c;
  }

  @Override
  public int read(char[] into, int offset, int length) {
    if (length > 0 && peek() == END) {
      return END;
    }
    int count = Math.min(length, limit - position);
    for (int i = 0; i < count; i++) {
      into[offset + i] = (char) read();
    }
    return count;
  }

  /** The rest of the line without its end, or null after the last line. */
  public @Nullable String readLine() {
    if (peek() == END) {
      return null;
    }
    line += lineJustEnded ? 1 : 0;
    lineJustEnded = false;
    StringBuilder spanning = new StringBuilder(0);
    do {
      int start = position;
      while (position < limit && buffer[position] != '\n') {
        position++;
      }
      int length = position - start;
      if (position < limit) {
        position++;
        lineJustEnded = true;
        return spanning.isEmpty()
            ? new String(buffer, start, length)
            : spanning.append(buffer, start, length).toString();
      }
      spanning.append(buffer, start, length);
    } while (fill());
    return spanning.toString();
  }

  /**
   * The next line that is neither blank nor a comment, {@linkplain Words#clean cleaned}, or null.
   * The line counts as a record of its own.
   */
  public @Nullable String readContentLine() {
    while (true) {
      startRecord();
      String raw = readLine();
      String cleaned = raw == null ? null : Words.clean(raw);
      if (cleaned == null || !(cleaned.isEmpty() || Words.isComment(cleaned))) {
        return cleaned;
      }
    }
  }

  /** Says that the caller holds none of what was read so far. */
  public void startRecord() {
    recordCharacters = 0;
    recordParts = 0;
  }

  /** The characters read since the last call, give or take a buffer. */
  public long takeCharacterCount() {
    long count = uncounted;
    uncounted = 0;
    return count;
  }

  /** The line of the character read last, from 1. */
  public long line() {
    return line;
  }

  /** The source's name and the current line, as {@code drugs.smi:12}. */
  public String place() {
    return place(line);
  }

  public String place(long lineNumber) {
    return source.name() + ":" + lineNumber;
  }

  /** A fault at the current line. */
  public InputException error(String reason) {
    return new InputException(place(), reason);
  }

  /** A word of the current line as a whole number in a range; anything else is a fault. */
  public int number(String word, int least, int most) {
    long number = Words.isDigits(word) && word.length() < 19 ? Long.parseLong(word) : -1;
    if (number < least || number > most) {
      String range = most == Integer.MAX_VALUE ? least + " up" : least + " to " + most;
      throw error(Words.quote(word) + " is not a number from " + range);
    }
    return (int) number;
  }

  private boolean fill() {
    position = 0;
    limit = 0;
    while (limit == 0) {
      int count = decode();
      if (count == 0) {
        return false;
      }
      normalize(count);
      checkRecordSize();
    }
    return true;
  }

  private void checkRecordSize() {
    recordCharacters += limit;
    uncounted += limit;
    for (int i = 0; i < limit; i++) {
      char c = buffer[i];
      recordParts += c == '\n' || c == ',' || c == '[' || c == '{' ? 1 : 0;
    }
    if (recordCharacters > Limits.RECORD_CHARACTERS) {
      throw error(
          "a record is longer than "
              + Limits.RECORD_CHARACTERS
              + " characters"
              + Limits.MORE_MEMORY);
    }
    if (recordParts > Limits.RECORD_PARTS) {
      throw error(
          "a record has more than "
              + Limits.RECORD_PARTS
              + " lines and fields"
              + Limits.MORE_MEMORY);
    }
  }

  private int decode() {
    try {
      return decoder.read(buffer);
    } catch (IOException e) {
      throw source.failure(e);
    }
  }

  private void normalize(int count) {
    if (returnsAreDoubled == null) {
      // Writing \r\n through a text-mode stream on Windows leaves \r\r\n.
      returnsAreDoubled = new String(buffer, 0, count).contains("\r\r\n");
    }
    boolean doubled = returnsAreDoubled;
    for (int i = 0; i < count; i++) {
      char c = buffer[i];
      if (c == '\r') {
        if (pendingReturns++ == 0 || !doubled) {
          buffer[limit++] = '\n';
        }
      } else if (c != BYTE_ORDER_MARK && c != DOS_END_OF_FILE) {
        if (c != '\n' || pendingReturns == 0) {
          buffer[limit++] = c;
        }
        pendingReturns = 0;
      }
    }
  }

  @Override
  public void close() {
    try {
      decoder.close();
    } catch (IOException e) {
      throw source.failure(e);
    }
  }
}
