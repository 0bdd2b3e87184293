package io.kindred.storage.checkpoint.keras;

import io.jhdf.Superblock;
import io.jhdf.storage.HdfBackingStorage;
import io.kindred.storage.checkpoint.binary.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * Gives jHDF a range of bytes, which may lie inside a zip archive. jHDF's own storage allocates
 * whatever length a file claims and follows its addresses round any cycle; this one refuses both.
 */
final class BoundedStorage implements HdfBackingStorage {
  private static final int MAX_RECORD_BYTES = 64 << 20;
  private static final int MAX_EXTRA_FRAMES = 500;
  private static final int READS_BETWEEN_DEPTH_CHECKS = 32;

  private final Bytes file;
  private final Superblock superblock;
  private final long maxFrames = stackDepth() + MAX_EXTRA_FRAMES;
  private final AtomicLong reads = new AtomicLong();
  private final AtomicLong bytesRead = new AtomicLong();

  BoundedStorage(Bytes file, Superblock superblock) {
    this.file = file;
    this.superblock = superblock;
  }

  @Override
  public ByteBuffer readBufferFromAddress(long address, int length) {
    return mapNoOffset(address, length);
  }

  @Override
  public ByteBuffer map(long address, long length) {
    return mapNoOffset(address, length);
  }

  @Override
  public ByteBuffer mapNoOffset(long address, long length) {
    Bytes range = file.slice(address, length, "an HDF5 record");
    // A sound file's records are each read a few times at most.
    boolean endless = bytesRead.addAndGet(length + 16) > 16 * file.length() + MAX_RECORD_BYTES;
    boolean deep =
        reads.incrementAndGet() % READS_BETWEEN_DEPTH_CHECKS == 0 && stackDepth() > maxFrames;
    if (endless || deep || length > MAX_RECORD_BYTES) {
      throw file.error("damaged: its HDF5 records are circular, too large or too deeply nested");
    }
    return length <= Bytes.MAX_WINDOW
        ? range.window(0, (int) length)
        : ByteBuffer.wrap(range.toArray()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long stackDepth() {
    return StackWalker.getInstance().walk(Stream::count);
  }

  @Override
  public long getUserBlockSize() {
    return 0;
  }

  @Override
  public Superblock getSuperblock() {
    return superblock;
  }

  @Override
  public FileChannel getFileChannel() {
    throw new UnsupportedOperationException("storage in memory has no channel");
  }

  @Override
  public int getSizeOfOffsets() {
    return superblock.getSizeOfOffsets();
  }

  @Override
  public int getSizeOfLengths() {
    return superblock.getSizeOfLengths();
  }

  @Override
  public void close() {}

  @Override
  public long size() {
    return file.length();
  }

  @Override
  public boolean inMemory() {
    return true;
  }
}
