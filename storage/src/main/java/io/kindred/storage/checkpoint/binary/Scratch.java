package io.kindred.storage.checkpoint.binary;

import io.kindred.storage.InputException;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * Room for the values of one file that cannot be read in place, such as compressed ones. The first
 * 32 MB go on the heap, the rest into mapped temporary files that have no name once written.
 */
public final class Scratch {
  /** Produces the bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final String place;
  private long heapLeft = 32 << 20;

  public Scratch(String place) {
    this.place = place;
  }

  /** Keeps content that is at most {@code size} bytes long. */
  public Bytes store(long size, Content content) {
    try {
      if (size > heapLeft) {
        return spill(size, content);
      }
      heapLeft -= size;
      ByteArrayOutputStream out = new ByteArrayOutputStream((int) size);
      content.writeTo(out);
      return Bytes.of(place, out.toByteArray());
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(place, "cannot be unpacked: " + e.getMessage(), e);
    }
  }

  /** The pieces one after another; a single one is not copied. */
  public Bytes join(List<Bytes> pieces) {
    if (pieces.size() == 1) {
      return pieces.get(0);
    }
    return store(
        pieces.stream().mapToLong(Bytes::length).sum(),
        out -> {
          for (Bytes piece : pieces) {
            piece.cursor().transferTo(out);
          }
        });
  }

  private Bytes spill(long size, Content content) throws IOException {
    Path file = Files.createTempFile("kindred", ".tensor");
    long free = file.toFile().getUsableSpace();
    try (FileChannel channel =
        FileChannel.open(
            file,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      if (size > free / 2) {
        throw new IOException(size + " bytes would take over half the free temporary space");
      }
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
      content.writeTo(out);
      out.flush();
      return Bytes.of(place, channel);
    }
  }
}
