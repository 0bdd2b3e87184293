package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;

/**
 * A zip archive whose stored entries are read in place, which {@code java.util.zip} cannot do: it
 * does not tell where an entry starts. Entry names are only ever keys, never paths.
 */
public final class ZipArchive {
  private static final long LOCAL_HEADER = 0x04034b50;
  private static final long DIRECTORY_ENTRY = 0x02014b50;
  private static final long DIRECTORY_END = 0x06054b50;
  private static final long ZIP64_LOCATOR = 0x07064b50;
  private static final long SEE_ZIP64 = 0xffffffffL;
  private static final int END_BYTES = 22;
  private static final int LOCATOR_BYTES = 20;
  private static final int ZIP64_END_BYTES = 56;
  private static final int LOCAL_BYTES = 30;
  private static final int ENTRY_BYTES = 46;
  private static final int MAX_DIRECTORY_BYTES = 32 << 20;
  private static final int MAX_DEFLATE_RATIO = 1032;

  private record Entry(
      int method, boolean encrypted, long crc, long size, long packedSize, long header) {}

  private final Bytes file;
  private final Scratch scratch;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<String, Bytes> inflated = new HashMap<>();

  /** Reads the archive's directory. */
  public ZipArchive(Bytes file) {
    this.file = file;
    this.scratch = new Scratch(file.place());
    ByteReader directory = directory().cursor();
    long unclaimed = file.length();
    while (directory.remaining() > 0) {
      long packedSize = readEntry(directory).packedSize();
      if (packedSize < 0 || packedSize > unclaimed) {
        throw file.error("its zip directory claims more than the file holds");
      }
      unclaimed -= packedSize;
    }
  }

  /** The entry names; only the first if the archive is damaged; none if this is no archive. */
  public static Collection<String> peek(Bytes file) {
    if (file.length() < LOCAL_BYTES || file.u32(0) != LOCAL_HEADER) {
      return List.of();
    }
    try {
      return new ZipArchive(file).names();
    } catch (InputException damaged) {
      return List.of(file.from(LOCAL_BYTES).head(file.u16(26)));
    }
  }

  /** Whether the file is several archives in a row, of which a reader would see only one. */
  public static boolean isFollowedByOthers(Bytes file) {
    long end = findEnd(file);
    long ownEnd = file.u32(end + 16) + file.u32(end + 12);
    // The zip64 record and its locator may lie between a directory and its closing record.
    return ownEnd < end - ZIP64_END_BYTES - LOCATOR_BYTES - END_BYTES
        && file.u32(end + 16) != SEE_ZIP64
        && file.u32(end + 12) != SEE_ZIP64;
  }

  /** The entry names, in the archive's order. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /** An entry's content. */
  public Bytes read(String name) {
    Entry entry = entries.get(name);
    if (entry == null) {
      throw file.error("damaged: the archive lacks its entry '" + name + "'");
    }
    String what = "entry '" + name + "'";
    Bytes local = file.slice(entry.header(), LOCAL_BYTES, what);
    if (local.u32(0) != LOCAL_HEADER) {
      throw file.error("damaged: " + what + " is not where the zip directory says");
    }
    if (entry.encrypted()) {
      throw file.error(what + " is encrypted");
    }
    long start = entry.header() + LOCAL_BYTES + local.u16(26) + local.u16(28);
    Bytes packed = file.slice(start, entry.packedSize(), what);
    return switch (entry.method()) {
      case ZipEntry.STORED -> packed;
      case ZipEntry.DEFLATED -> inflated.computeIfAbsent(name, n -> inflate(packed, entry, what));
      default -> throw file.error(what + " uses unsupported zip compression " + entry.method());
    };
  }

  private Bytes inflate(Bytes packed, Entry entry, String what) {
    if (entry.size() < 0 || entry.size() / MAX_DEFLATE_RATIO > packed.length()) {
      throw file.error(what + " claims more than the file holds");
    }
    Inflater inflater = new Inflater(true);
    try {
      InputStream in = new InflaterInputStream(packed.cursor(), inflater, 1 << 14);
      return scratch.store(entry.size(), out -> copy(in, out, entry, what));
    } finally {
      inflater.end();
    }
  }

  private void copy(InputStream in, OutputStream out, Entry entry, String what) throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
    byte[] buffer = new byte[1 << 14];
    for (long left = entry.size(); left > 0; ) {
      int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        throw file.error("truncated: " + what + " is shorter than the zip directory says");
      }
      checked.write(buffer, 0, count);
      left -= count;
    }
    if (checked.getChecksum().getValue() != entry.crc()) {
      throw file.error("damaged: " + what + " fails its checksum");
    }
  }

  private Bytes directory() {
    long end = findEnd(file);
    long size = file.u32(end + 12);
    long start = file.u32(end + 16);
    if (end >= LOCATOR_BYTES && file.u32(end - LOCATOR_BYTES) == ZIP64_LOCATOR) {
      Bytes end64 =
          file.slice(file.i64(end - LOCATOR_BYTES + 8), ZIP64_END_BYTES, "the zip64 record");
      size = end64.i64(40);
      start = end64.i64(48);
    }
    Bytes directory = file.slice(start, size, "the zip directory");
    if (size > MAX_DIRECTORY_BYTES) {
      throw file.error("its zip directory is too large: " + size + " bytes");
    }
    return directory;
  }

  /** The closing record may be followed by a comment of up to 65,535 bytes. */
  private static long findEnd(Bytes file) {
    long last = file.length() - END_BYTES;
    for (long at = last; at >= Math.max(0, last - 0xffff); at--) {
      if (file.u32(at) == DIRECTORY_END) {
        return at;
      }
    }
    throw file.error("truncated: the zip archive ends before its directory");
  }

  private Entry readEntry(ByteReader directory) {
    Bytes fixed = directory.take(ENTRY_BYTES, "the zip directory");
    if (fixed.u32(0) != DIRECTORY_ENTRY) {
      throw file.error("damaged: its zip directory is unreadable");
    }
    String name = directory.take(fixed.u16(28), "an entry's name").text();
    ByteReader wide =
        zip64Fields(directory.take(fixed.u16(30), "an entry's extra fields").cursor());
    directory.take(fixed.u16(32), "an entry's comment");
    long size = widen(fixed.u32(24), wide);
    long packedSize = widen(fixed.u32(20), wide);
    long header = widen(fixed.u32(42), wide);
    boolean encrypted = (fixed.u16(8) & 1) != 0;
    Entry entry = new Entry(fixed.u16(10), encrypted, fixed.u32(16), size, packedSize, header);
    entries.put(name, entry);
    return entry;
  }

  private static ByteReader zip64Fields(ByteReader extra) {
    while (extra.remaining() >= 4) {
      int id = extra.u16();
      Bytes field = extra.take(extra.u16(), "an entry's extra fields");
      if (id == 1) {
        return field.cursor();
      }
    }
    return extra;
  }

  private static long widen(long value, ByteReader zip64Fields) {
    return value == SEE_ZIP64 ? zip64Fields.i64() : value;
  }
}
