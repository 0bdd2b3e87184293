package io.kindred.embedders.zoo;

import io.kindred.storage.InputException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * Reads MNIST's format: the bytes 0, 0, 8 and the rank, each size as a big-endian int, the data.
 */
final class IdxFiles {
  private static final int UNSIGNED_BYTES = 0x800;
  private static final int GZIP_MAGIC = 0x1f8b;

  private record Content(int[] shape, byte[] values) {}

  private IdxFiles() {}

  static Images read(Path folder, int side) {
    Path imageFile = findImages(folder);
    String name = String.valueOf(imageFile.getFileName());
    Path labelFile = imageFile.resolveSibling(name.replaceFirst("images(.)idx3", "labels$1idx1"));
    Content images = content(imageFile, 3);
    byte[] stored = content(labelFile, 1).values();
    if (stored.length != images.shape()[0]) {
      throw new InputException(
          labelFile.toString(), stored.length + " labels for " + images.shape()[0] + " images");
    }
    int[] raw = IntStream.range(0, stored.length).map(i -> stored[i] & 0xff).toArray();
    int[] classes = Arrays.stream(raw).distinct().sorted().toArray();
    int[] labels = Arrays.stream(raw).map(label -> Arrays.binarySearch(classes, label)).toArray();
    int heldOut = labels.length / 6;
    if (classes.length < 2
        || !covers(Arrays.copyOf(labels, labels.length - heldOut), classes.length)
        || !covers(
            Arrays.copyOfRange(labels, labels.length - heldOut, labels.length), classes.length)) {
      throw new InputException(
          labelFile.toString(),
          "a zoo needs two classes or more, each found in the last sixth of the images and before it");
    }
    return new Images(side, shrink(images, side), labels, classes.length);
  }

  private static boolean covers(int[] labels, int classCount) {
    return Arrays.stream(labels).distinct().count() == classCount;
  }

  private static Path findImages(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches(".*images.idx3.*"))
          .min(
              Comparator.comparing(
                      (Path file) -> !String.valueOf(file.getFileName()).contains("train"))
                  .thenComparing(Comparator.naturalOrder()))
          .orElseThrow(
              () ->
                  new InputException(
                      folder.toString(), "holds no file like train-images-idx3-ubyte.gz"));
    } catch (IOException e) {
      throw new InputException(folder.toString(), "is not a readable folder of IDX files", e);
    }
  }

  private static Content content(Path file, int rank) {
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        DataInputStream in = new DataInputStream(isGzip(raw) ? new GZIPInputStream(raw) : raw)) {
      if (in.readInt() != UNSIGNED_BYTES + rank) {
        throw new InputException(file.toString(), "is not an IDX file of bytes with rank " + rank);
      }
      int[] shape = new int[rank];
      long size = 1;
      for (int axis = 0; axis < rank; axis++) {
        shape[axis] = in.readInt();
        size *= shape[axis];
        if (size < 1 || size > Integer.MAX_VALUE / 2) {
          throw new InputException(file.toString(), "has the unusable size " + shape[axis]);
        }
      }
      byte[] values = in.readNBytes((int) size);
      if (values.length < size) {
        throw new EOFException();
      }
      return new Content(shape, values);
    } catch (EOFException e) {
      throw new InputException(file.toString(), "is cut short", e);
    } catch (NoSuchFileException e) {
      throw new InputException(file.toString(), "does not exist", e);
    } catch (IOException e) {
      throw new InputException(file.toString(), "cannot be read: " + e.getMessage(), e);
    }
  }

  private static boolean isGzip(InputStream in) throws IOException {
    in.mark(2);
    int magic = in.read() << Byte.SIZE | in.read();
    in.reset();
    return magic == GZIP_MAGIC;
  }

  /** Each new pixel is the mean of the block of old ones under it. */
  private static float[] shrink(Content images, int side) {
    int height = images.shape()[1];
    int width = images.shape()[2];
    float[] pixels = new float[Math.multiplyExact(images.shape()[0], side * side)];
    for (int at = 0; at < pixels.length; at++) {
      int first = at / (side * side) * height * width;
      int row = at / side % side;
      int column = at % side;
      int top = row * height / side;
      int bottom = Math.max(top + 1, (row + 1) * height / side);
      int left = column * width / side;
      int right = Math.max(left + 1, (column + 1) * width / side);
      int sum = 0;
      for (int y = top; y < bottom; y++) {
        for (int x = left; x < right; x++) {
          sum += images.values()[first + y * width + x] & 0xff;
        }
      }
      pixels[at] = sum / (255f * (bottom - top) * (right - left));
    }
    return pixels;
  }
}
