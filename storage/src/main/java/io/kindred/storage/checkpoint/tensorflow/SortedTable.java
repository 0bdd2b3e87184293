package io.kindred.storage.checkpoint.tensorflow;

import io.kindred.storage.checkpoint.binary.ByteReader;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.util.function.BiConsumer;
import java.util.zip.CRC32C;

/**
 * A LevelDB table, which a checkpoint's index is: blocks of keys and values, a block that lists
 * those blocks, and a footer that says where that one lies.
 */
final class SortedTable {
  private static final long MAGIC = 0xdb4775248b80fb57L;
  private static final int FOOTER_BYTES = 48;
  private static final int CHECKSUM_MASK = 0xa282ead8;
  private static final int SNAPPY = 1;
  private static final int MAX_BYTES = 64 << 20;

  private SortedTable() {}

  /** Visits the entries in order. Keys have a character for each byte. */
  static void forEach(Bytes file, BiConsumer<String, Bytes> visitor) {
    if (file.length() < FOOTER_BYTES || file.i64(file.length() - 8) != MAGIC) {
      throw file.error("truncated: the checkpoint's index ends before its footer");
    }
    ByteReader footer = file.from(file.length() - FOOTER_BYTES).cursor();
    varint(footer);
    varint(footer);
    long[] left = {MAX_BYTES};
    forEachIn(
        block(file, footer),
        (lastKey, handle) -> {
          Bytes block = block(file, handle.cursor());
          left[0] -= block.length() + FOOTER_BYTES;
          if (left[0] < 0) {
            throw file.error("its index is too large");
          }
          forEachIn(block, visitor);
        });
  }

  /** A block is followed by its kind of compression and a checksum of both. */
  private static Bytes block(Bytes file, ByteReader handle) {
    long start = varint(handle);
    long size = varint(handle);
    if (size < 0 || size > MAX_BYTES) {
      throw file.error("damaged: the block at byte " + start + " claims " + size + " bytes");
    }
    Bytes whole = file.slice(start, size + 5, "a block of the index");
    CRC32C checksum = new CRC32C();
    checksum.update(whole.slice(0, size + 1, "a block").toArray());
    if (Integer.rotateRight((int) checksum.getValue(), 15) + CHECKSUM_MASK
        != (int) whole.u32(size + 1)) {
      throw file.error("damaged: the block at byte " + start + " fails its checksum");
    }
    Bytes stored = whole.slice(0, size, "a block");
    if (whole.u8(size) == 0) {
      return stored;
    }
    ByteReader in = stored.cursor();
    long length = varint(in);
    if (whole.u8(size) != SNAPPY || length < 0 || length > MAX_BYTES) {
      throw file.error(
          "the block at byte " + start + " is too large, or compressed in an unknown way");
    }
    return Bytes.of(file.place(), Snappy.unpack(in, (int) length));
  }

  /**
   * Each key repeats a number of bytes of the one before. Offsets and their count close the block.
   */
  private static void forEachIn(Bytes block, BiConsumer<String, Bytes> visitor) {
    long restarts = block.u32(block.length() - 4);
    ByteReader in = block.slice(0, block.length() - 4 - 4 * restarts, "a block's entries").cursor();
    String key = "";
    while (in.remaining() > 0) {
      long shared = varint(in);
      long own = varint(in);
      long valueBytes = varint(in);
      if (shared < 0 || shared > key.length() || own < 0 || own > TensorHeader.MAX_NAME - shared) {
        throw block.error("damaged: a key of the index is too long");
      }
      key = key.substring(0, (int) shared) + in.take(own, "a key").head((int) own);
      visitor.accept(key, in.take(valueBytes, "an entry of the index"));
    }
  }

  private static long varint(ByteReader in) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = in.u8();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw in.error("damaged: a number in the index does not end");
  }
}
