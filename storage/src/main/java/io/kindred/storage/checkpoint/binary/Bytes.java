package io.kindred.storage.checkpoint.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A range of a file, of any length, that checks every access against its bounds. Numbers are
 * little-endian unless {@link #order} says otherwise. Immutable and thread-safe; it holds no file
 * handle.
 */
public final class Bytes {
  /** The longest {@link #window}. Mappings overlap by this much, so none straddles two. */
  public static final int MAX_WINDOW = 1 << 20;

  private static final int SEGMENT_BITS = 30;
  private static final long SEGMENT = 1L << SEGMENT_BITS;

  /** Smaller files are copied: a process may hold only so many mappings. */
  private static final int MIN_MAPPED = 1 << 17;

  private final String place;
  private final ByteBuffer[] segments;
  private final long start;
  private final long length;
  private final ByteOrder order;

  private Bytes(String place, ByteBuffer[] segments, long start, long length, ByteOrder order) {
    this.place = place;
    this.segments = segments;
    this.start = start;
    this.length = length;
    this.order = order;
  }

  /** The whole file. */
  public static Bytes of(Path file) {
    String place = file.toString();
    if (!Files.isRegularFile(file)) {
      throw new InputException(place, Files.exists(file) ? "not a regular file" : "no such file");
    }
    try (FileChannel channel = FileChannel.open(file)) {
      return channel.size() < MIN_MAPPED ? of(place, Files.readAllBytes(file)) : of(place, channel);
    } catch (AccessDeniedException e) {
      throw new InputException(place, "no permission to read it", e);
    } catch (IOException e) {
      throw new InputException(place, "cannot be read: " + e.getMessage(), e);
    }
  }

  /** Bytes on the heap, which messages call {@code place}. */
  public static Bytes of(String place, byte[] content) {
    ByteBuffer[] segments = {ByteBuffer.wrap(content)};
    return new Bytes(place, segments, 0, content.length, ByteOrder.LITTLE_ENDIAN);
  }

  static Bytes of(String place, FileChannel channel) throws IOException {
    long size = channel.size();
    ByteBuffer[] segments = new ByteBuffer[(int) (size >> SEGMENT_BITS) + 1];
    for (int i = 0; i < segments.length; i++) {
      long from = i * SEGMENT;
      long mapped = Math.min(size - from, SEGMENT + MAX_WINDOW);
      segments[i] = channel.map(FileChannel.MapMode.READ_ONLY, from, mapped);
    }
    return new Bytes(place, segments, 0, size, ByteOrder.LITTLE_ENDIAN);
  }

  /** The file's name, for messages. */
  public String place() {
    return place;
  }

  public long length() {
    return length;
  }

  /** The exception that reports a fault in this file. */
  public InputException error(String reason) {
    return new InputException(place, reason);
  }

  /** The exception for a fault in a mapping, which is how the JVM reports a file that shrank. */
  public InputException shrank(InternalError fault) {
    return new InputException(place, "truncated while it was being read", fault);
  }

  public ByteOrder order() {
    return order;
  }

  /** The same bytes, read in this order. */
  public Bytes order(ByteOrder newOrder) {
    return new Bytes(place, segments, start, length, newOrder);
  }

  /** A part of the range. If it is not all there, the message calls it {@code what}. */
  public Bytes slice(long at, long count, String what) {
    require(at, count, what);
    return new Bytes(place, segments, start + at, count, order);
  }

  /** Everything from a position on. */
  public Bytes from(long at) {
    require(at, 0, "a record");
    return slice(at, length - at, "a record");
  }

  /** A view of at most {@link #MAX_WINDOW} bytes, which belongs to the caller. */
  public ByteBuffer window(long at, int count) {
    require(at, count, "a record");
    long position = start + at;
    int segment = (int) Math.min(position >> SEGMENT_BITS, segments.length - 1);
    return segments[segment].slice((int) (position - segment * SEGMENT), count).order(order);
  }

  public int u8(long at) {
    return Byte.toUnsignedInt(window(at, 1).get());
  }

  public int u16(long at) {
    return Short.toUnsignedInt(window(at, 2).getShort());
  }

  public long u32(long at) {
    return Integer.toUnsignedLong(window(at, 4).getInt());
  }

  public long i64(long at) {
    return window(at, 8).getLong();
  }

  /** A copy of a range that the caller knows to be small. */
  public byte[] toArray() {
    byte[] copy = new byte[Math.toIntExact(length)];
    for (int done = 0; done < copy.length; done += MAX_WINDOW) {
      int count = Math.min(MAX_WINDOW, copy.length - done);
      window(done, count).get(copy, done, count);
    }
    return copy;
  }

  /** The range as a name or another short text in UTF-8. */
  public String text() {
    if (length > MAX_WINDOW) {
      throw error("damaged: it holds a name of " + length + " bytes");
    }
    return new String(toArray(), UTF_8);
  }

  /** Up to {@code count} leading bytes, one character each, to compare with a signature. */
  public String head(int count) {
    byte[] head = slice(0, Math.min(count, length), "the signature").toArray();
    return new String(head, StandardCharsets.ISO_8859_1);
  }

  /** A reader that starts at the first byte. */
  public ByteReader cursor() {
    return new ByteReader(this);
  }

  private void require(long at, long count, String what) {
    if (at < 0 || count < 0 || at > length || count > length - at) {
      throw error(
          ("truncated, or its header claims more than the file holds: "
                  + "%s needs %s bytes from byte %s, but the data ends at byte %s")
              .formatted(
                  what,
                  Long.toUnsignedString(count),
                  Long.toUnsignedString(start + at),
                  start + length));
    }
  }
}
